import type { LiveCell } from '../network/live-cell.ts';
import type { CallTruth, Outcome, Role, SideTruth, StreamTruth } from '../truth.ts';
import type { CallContext } from './context.ts';
import { Dialog, OTHER, type Transaction } from './dialog.ts';
import { Handset } from './handset.ts';
import { dwellMs, nextMove } from './movement.ts';
import { connectParties, type Parties } from './parties.ts';

const FAILURES = [486, 486, 480, 603, 503, 580];
const HANDSET_HANGS_UP = 'RELEASE_CAUSE;cause=1;text="User ends call"';
const LINE_HANGS_UP = 'Q.850;cause=16;text="Normal call clearing"';
const BEARER_LOST = 'SIP;cause=503;text="Radio bearer lost"';
/** From the loss of the radio link until the network gives the call up. */
const RADIO_TIMEOUT_MS = 2000;
/** From the last media sent until the BYE. */
const RELEASE_MS = 150;

/** One call, from its INVITE to its release. */
export class Call {
  readonly startUs: number;
  private readonly parties: Parties;
  private readonly handsets: Handset[];
  private readonly dialog: Dialog;
  private readonly countedIn = new Set<LiveCell>();
  private answerUs: number | null = null;
  private endUs: number | null = null;
  private status: number | null = null;
  private outcome: Outcome = 'in-progress';
  private isEnding = false;

  constructor(
    private readonly context: CallContext,
    cells: Partial<Record<Role, LiveCell>>,
    private readonly ended: () => void,
  ) {
    this.parties = connectParties(context, cells);
    this.handsets = Object.values(this.parties).filter((party) => party instanceof Handset);
    this.dialog = new Dialog(context, Object.fromEntries(this.handsets.map((h) => [h.role, h])));
    this.startUs = context.scheduler.unixUs;
    this.invite();
  }

  /** Ends the call in the ordinary way. One that is still ringing is cancelled. */
  hangUp(): void {
    if (this.isEnding) return;
    this.isEnding = true;
    if (this.answerUs !== null) this.release(this.context.random.pick(['caller', 'callee']));
  }

  streams(): StreamTruth[] {
    return this.handsets.flatMap((handset) => handset.streams());
  }

  truth(): CallTruth {
    const [caller, callee] = [this.side('caller'), this.side('callee')];
    const handovers = this.handsets.flatMap((handset) => handset.handovers);
    const [a, b] = [this.parties.caller.terminal, this.parties.callee.terminal];
    const roundTrips = a.roundTrips + b.roundTrips;
    return {
      callId: this.context.callId,
      codec: this.context.codec.name,
      outcome: this.outcome,
      status: this.status,
      startUs: this.startUs,
      answerUs: this.answerUs,
      endUs: this.endUs,
      caller,
      callee,
      mobility: handovers.length > 0 ? 'moving' : 'stationary',
      cells: [...new Set([...caller.cells, ...callee.cells])],
      handovers: handovers.map((handover) => ({ ...handover })).sort((x, y) => x.atUs - y.atUs),
      rttMs: roundTrips > 0 ? (a.roundTripSumUs + b.roundTripSumUs) / roundTrips / 1000 : null,
      faults: this.handsets.some((handset) => handset.hasOneWayAudio) ? ['one-way-audio'] : [],
    };
  }

  private side(role: Role): SideTruth {
    const [party, uri] = [this.parties[role], this.dialog.uris[role]];
    if (!(party instanceof Handset)) return { uri, address: null, mobility: 'fixed', cells: [] };
    const cells = party.visited.map((cell) => cell.plan.cell);
    const mobility = cells.length > 1 ? 'moving' : 'stationary';
    return { uri, address: party.sip.address, mobility, cells };
  }

  private invite(): void {
    const { random, settings } = this.context;
    const invite = this.dialog.begin('caller', 'INVITE');
    this.after(3, 8, () => this.dialog.downlink('caller', invite, 100));
    this.dialog.request(invite, () => {
      this.dialog.uplink('callee', invite, 100);
      this.after(300, 1200, () => {
        if (random.chance(settings.failedSetupShare)) this.refuse(invite, random.pick(FAILURES));
        else this.ring(invite);
      });
    });
  }

  private ring(invite: Transaction): void {
    this.dialog.respond(invite, 180);
    this.after(500, 3000, () => (this.isEnding ? this.cancel(invite) : this.answer(invite)));
  }

  private cancel(invite: Transaction): void {
    const cancel = { ...invite, method: 'CANCEL', ofInvite: true };
    this.dialog.request(cancel, () =>
      this.dialog.respond(cancel, 200, () => this.refuse(invite, 487)),
    );
  }

  private refuse(invite: Transaction, status: number): void {
    this.status = status;
    this.dialog.respond(invite, status, () => {
      const ack = { ...invite, method: 'ACK', ofInvite: true };
      this.dialog.request(ack, () => this.close(status === 487 ? 'cancelled' : 'failed'));
    });
  }

  private answer(invite: Transaction): void {
    const { random, scheduler, settings } = this.context;
    this.status = 200;
    this.answerUs = scheduler.unixUs;
    for (const handset of this.handsets) {
      this.count(handset.radio.cell);
      handset.meetCellFaults();
      if (random.chance(settings.movingShare))
        this.move(handset, random.chance(settings.updateShare));
    }
    this.dialog.respond(invite, 200, () => {
      this.dialog.request({ ...invite, method: 'ACK' });
      const withRtcp = random.chance(settings.rtcpShare);
      for (const party of Object.values(this.parties)) party.terminal.start(withRtcp);
    });
    const shortestS = Math.min(8, settings.meanCallS / 2);
    const lengthS = shortestS + random.exponential(settings.meanCallS - shortestS);
    scheduler.afterMs(1000 * lengthS, () => {
      if (random.chance(settings.dropShare)) this.drop(random.pick(this.handsets));
      else this.hangUp();
    });
  }

  private move(handset: Handset, sendsUpdate: boolean): void {
    const { random, scheduler, settings } = this.context;
    scheduler.afterMs(dwellMs(settings.meanDwellS, random), () => {
      if (this.isEnding) return;
      const { to, gapMs, drops } = nextMove(handset.radio.cell, random);
      if (drops) return this.drop(handset);
      handset.handOver(to, gapMs, () => {
        this.count(to);
        if (!sendsUpdate) return;
        this.after(100, 600, () => this.isEnding || this.exchange(handset.role, 'UPDATE'));
        this.move(handset, true);
      });
    });
  }

  private release(by: Role): void {
    const { random, settings } = this.context;
    this.stopMedia(() => {
      if (random.chance(settings.missingByeShare)) return this.close('completed');
      const reason = this.parties[by] instanceof Handset ? HANDSET_HANGS_UP : LINE_HANGS_UP;
      this.exchange(by, 'BYE', reason, () => this.close('completed'));
    });
  }

  /** The network sends BYE both ways, and the handset that it lost never answers. */
  private drop(lost: Handset): void {
    if (this.isEnding) return;
    this.isEnding = true;
    this.outsideHandover(() => {
      lost.loseRadio();
      this.context.scheduler.afterMs(RADIO_TIMEOUT_MS, () =>
        this.stopMedia(() => {
          this.dialog.downlink(lost.role, this.dialog.begin(OTHER[lost.role], 'BYE', BEARER_LOST));
          const bye = this.dialog.begin(lost.role, 'BYE', BEARER_LOST);
          this.dialog.request(bye, () => {
            this.dialog.uplink(OTHER[lost.role], bye, 200);
            this.close('dropped');
          });
        }),
      );
    });
  }

  private stopMedia(stopped: () => void): void {
    this.outsideHandover(() => {
      for (const party of Object.values(this.parties)) party.terminal.stop();
      this.context.scheduler.afterMs(RELEASE_MS, stopped);
    });
  }

  private outsideHandover(action: () => void): void {
    if (!this.handsets.some((handset) => handset.radio.inHandover)) action();
    else this.after(50, 100, () => this.outsideHandover(action));
  }

  private exchange(by: Role, method: string, reason?: string, done?: () => void): void {
    const transaction = this.dialog.begin(by, method, reason);
    this.dialog.request(transaction, () => this.dialog.respond(transaction, 200, done));
  }

  private close(outcome: Outcome): void {
    this.outcome = outcome;
    this.endUs = this.context.scheduler.unixUs;
    this.ended();
  }

  private count(cell: LiveCell): void {
    if (!this.countedIn.has(cell)) cell.truth.calls++;
    this.countedIn.add(cell);
  }

  private after(minMs: number, maxMs: number, action: () => void): void {
    this.context.scheduler.afterMs(this.context.random.between(minMs, maxMs), action);
  }
}
