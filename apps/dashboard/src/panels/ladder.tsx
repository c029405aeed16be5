import type { LadderStep } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { formatEndpoint } from '../format/labels.ts';
import { formatNumber } from '../format/numbers.ts';
import { formatTime } from '../format/times.ts';
import { CellLink } from '../inventory/cell-link.tsx';
import { Message } from '../ui/message.tsx';
import { Panel } from '../ui/panel.tsx';
import { useZone } from '../url/params.ts';

const LANE_REM = 10;

/** A lane for each address; or for each port, where a host sends to itself. */
function toArrows(steps: LadderStep[]): (LadderStep & { from: string; to: string })[] {
  const shared = new Set(steps.filter(({ src, dst }) => src === dst).map(({ src }) => src));
  const lane = (address: string, port: number): string =>
    shared.has(address) ? formatEndpoint(address, port) : address;
  return steps.map((step) => ({
    ...step,
    from: lane(step.src, step.srcPort),
    to: lane(step.dst, step.dstPort),
  }));
}

function caption({ label, method, hasSdp }: LadderStep): string {
  return `${label}${label === method ? '' : ` (${method})`}${hasSdp ? ' + SDP' : ''}`;
}

function Diagram({ steps, startUs }: { steps: LadderStep[]; startUs: number }): ReactNode {
  const arrows = toArrows(steps);
  const lanes = [...new Set(arrows.flatMap(({ from, to }) => [from, to]))];
  const laneShare = 100 / lanes.length;
  const track = { minWidth: `${lanes.length * LANE_REM}rem`, backgroundSize: `${laneShare}% 100%` };
  return (
    <div className="ladder" role="group" aria-label="SIP messages" tabIndex={0}>
      <div className="ladder-row ladder-head" aria-hidden>
        <span>Time</span>
        <div style={track}>
          {lanes.map((lane) => (
            <span key={lane}>{lane}</span>
          ))}
        </div>
        <span>Cell named</span>
      </div>
      <ol>
        {arrows.map((arrow, index) => {
          const [from, to] = [lanes.indexOf(arrow.from), lanes.indexOf(arrow.to)];
          const path = `from ${formatEndpoint(arrow.src, arrow.srcPort)} to ${formatEndpoint(arrow.dst, arrow.dstPort)}`;
          return (
            <li key={index} className="ladder-row">
              <span className="muted">+{formatNumber((arrow.timeUs - startUs) / 1e6, 3)} s</span>
              <div style={track}>
                <span
                  className="ladder-arrow"
                  data-way={to < from ? 'left' : 'right'}
                  data-kind={
                    /^[4-6]\d\d/.test(arrow.label)
                      ? 'refusal'
                      : /^\d/.test(arrow.label)
                        ? 'response'
                        : 'request'
                  }
                  title={`${caption(arrow)} ${path}\nCall-ID ${arrow.callId}`}
                  style={{
                    marginLeft: `${(Math.min(from, to) + 0.5) * laneShare}%`,
                    width: `${Math.max(0.5, Math.abs(to - from)) * laneShare}%`,
                  }}
                >
                  {caption(arrow)}
                  <span className="visually-hidden"> {path}</span>
                </span>
              </div>
              <span>{arrow.cell && <CellLink cell={arrow.cell} brief />}</span>
            </li>
          );
        })}
      </ol>
    </div>
  );
}

export function Ladder({ steps }: { steps: LadderStep[] }): ReactNode {
  const zone = useZone();
  const startUs = steps[0]?.timeUs;
  return (
    <Panel title="SIP ladder" note={startUs !== undefined && `From ${formatTime(startUs, zone)}`}>
      {startUs === undefined ? (
        <Message title="No SIP messages">None was kept for this call.</Message>
      ) : (
        <Diagram steps={steps} startUs={startUs} />
      )}
    </Panel>
  );
}
