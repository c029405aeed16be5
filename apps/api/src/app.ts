import fastifySwagger from '@fastify/swagger';
import { fastify } from 'fastify';
import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
  type ZodTypeProvider,
} from 'fastify-type-provider-zod';
import { addAccess } from './access/access.ts';
import type { ApiOptions, App } from './context.ts';
import { addDashboard } from './dashboard.ts';
import { sendError } from './errors.ts';
import { addCallRoutes } from './routes/calls.ts';
import { addCellRoutes } from './routes/cells.ts';
import { addNetworkRoutes } from './routes/network.ts';
import { addOperationRoutes } from './routes/operations.ts';
import { addProbeRoutes } from './routes/probes.ts';
import { addAlertRoutes } from './routes/alerts.ts';
import { addReportRoutes } from './routes/reports.ts';
import { addPlayoutRoutes } from './routes/playout.ts';
import { addPriorityRoutes } from './routes/priority.ts';
import { addStreamRoutes } from './routes/streams.ts';

/** Room for a stream id with two IPv6 addresses, every character of it escaped. */
const MAX_PARAMETER_LENGTH = 1000;

export async function createApp(options: ApiOptions): Promise<App> {
  const app = fastify({
    logger: { level: 'warn', stream: options.log ?? process.stderr },
    routerOptions: { maxParamLength: MAX_PARAMETER_LENGTH },
    frameworkErrors: sendError,
    // A browser keeps connections open that it has sent nothing on, and they would delay an exit.
    forceCloseConnections: true,
  }).withTypeProvider<ZodTypeProvider>();
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(sendError);

  await app.register(fastifySwagger, {
    openapi: {
      openapi: '3.1.0',
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      info: {
        title: 'cellmos',
        version: options.version,
        description: 'Times are packet time in microseconds since 1970. Null means "not measured".',
      },
    },
    transform: jsonSchemaTransform,
  });
  addAccess(app, options);
  app.get('/api/v1/openapi.json', { schema: { hide: true } }, () => app.swagger());

  addOperationRoutes(app, options);
  addNetworkRoutes(app, options);
  addCellRoutes(app, options);
  addCallRoutes(app, options);
  addStreamRoutes(app, options);
  await addProbeRoutes(app, options);
  await addAlertRoutes(app, options);
  await addReportRoutes(app, options);
  await addPlayoutRoutes(app, options);
  await addPriorityRoutes(app, options);
  await addDashboard(app, options.dashboardDir);
  return app;
}
