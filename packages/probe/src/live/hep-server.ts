import { createHash, timingSafeEqual } from 'node:crypto';
import { createSocket, type Socket as UdpSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, isIPv6, type AddressInfo, type Server, type Socket } from 'node:net';
import { endpointKey } from '@cellmos/messages';
import { CaptureError } from '../capture/open.ts';
import { parseHep, type HepPacket } from '../hep/packet.ts';
import { Framer } from '../transport/framer.ts';

export interface HepSettings {
  host: string;
  /** 0 takes any port that is free for both TCP and UDP. */
  port: number;
  password?: string | undefined;
}

export interface HepListener {
  packet(packet: HepPacket): void;
  refused(reason: 'malformed' | 'password'): void;
}

const MAX_CONNECTIONS = 1024;
const UDP_BUFFER_BYTES = 8 << 20;

function digest(bytes: Buffer | string): Buffer {
  return createHash('sha256').update(bytes).digest();
}

/** Takes HEP3 over UDP and TCP on one port, as Kamailio, rtpengine and heplify send it. */
export class HepServer {
  /** Until there is one, what arrives is dropped. */
  listener: HepListener | undefined;
  private readonly connections = new Set<Socket>();
  private readonly passwordDigest: Buffer | undefined;
  private readonly tcp: Server = createServer((socket) => this.accept(socket));
  private readonly udp: UdpSocket;

  private constructor({ host, password }: HepSettings) {
    this.passwordDigest = password ? digest(password) : undefined;
    this.tcp.maxConnections = MAX_CONNECTIONS;
    this.udp = createSocket({
      type: isIPv6(host) ? 'udp6' : 'udp4',
      recvBufferSize: UDP_BUFFER_BYTES,
    });
    this.udp.on('message', (bytes) => this.receive(bytes));
  }

  static async listen(settings: HepSettings): Promise<HepServer> {
    const server = new HepServer(settings);
    const { host, port } = settings;
    try {
      await once(server.tcp.listen(port, host), 'listening');
      await once(server.udp.bind((server.tcp.address() as AddressInfo).port, host), 'listening');
    } catch (cause) {
      server.close();
      const { code, message } = cause as NodeJS.ErrnoException;
      const reason = code === 'EADDRINUSE' ? 'the port is already in use' : message;
      throw new CaptureError(`cannot take HEP on ${endpointKey(host, port)}: ${reason}`, { cause });
    }
    return server;
  }

  get address(): string {
    const { address, port } = this.udp.address();
    return endpointKey(address, port);
  }

  close(): void {
    for (const socket of this.connections) socket.destroy();
    this.tcp.close();
    this.udp.close();
  }

  private accept(socket: Socket): void {
    const framer = new Framer(
      (bytes) => this.receive(bytes),
      () => this.listener?.refused('malformed'),
    );
    this.connections.add(socket);
    socket.setKeepAlive(true);
    socket.on('data', (bytes) => framer.push(bytes));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => this.connections.delete(socket));
  }

  private receive(bytes: Buffer): void {
    const packet = parseHep(bytes, Date.now() * 1000);
    if (!packet) return this.listener?.refused('malformed');
    // Some agents end the password with a zero byte.
    const password = packet.password.toString().replace(/\0+$/, '');
    if (this.passwordDigest && !timingSafeEqual(digest(password), this.passwordDigest))
      this.listener?.refused('password');
    else this.listener?.packet(packet);
  }
}
