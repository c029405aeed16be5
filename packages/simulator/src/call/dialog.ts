import type { Socket } from '../network/addresses.ts';
import { sip, type SdpOptions, type SipOptions } from '../packets/sip.ts';
import type { Role } from '../truth.ts';
import type { CallContext } from './context.ts';
import type { Handset } from './handset.ts';

/** A request, from which its responses are made too. */
export interface Transaction {
  by: Role;
  method: string;
  cseq: number;
  reason?: string;
  /** CANCEL and the ACK of a failure belong to the INVITE's transaction, and name no cell. */
  ofInvite?: boolean;
}

export const OTHER = { caller: 'callee', callee: 'caller' } as const;

/**
 * A call's SIP, as seen between each handset and its proxy. The proxy keeps the Call-ID, writes its
 * own Via and media address, and strips P-Access-Network-Info.
 */
export class Dialog {
  readonly uris: Record<Role, string>;
  private readonly tags: Record<Role, string>;
  private readonly lastCseq = { caller: 0, callee: 0 };

  constructor(
    private readonly context: CallContext,
    private readonly handsets: Partial<Record<Role, Handset>>,
  ) {
    const { random } = context;
    // Country code 999 is not assigned.
    const uri = (role: Role): string =>
      `sip:+999${handsets[role] ? 7 : 2}${random.integer(1e6, 1e7 - 1)}@ims.example`;
    this.uris = { caller: uri('caller'), callee: uri('callee') };
    this.tags = { caller: random.uint32().toString(16), callee: random.uint32().toString(16) };
  }

  begin(by: Role, method: string, reason?: string): Transaction {
    return { by, method, reason, cseq: ++this.lastCseq[by] };
  }

  /** Sends a request from end to end. */
  request(transaction: Transaction, delivered?: () => void): void {
    this.relay(transaction.by, transaction, undefined, delivered);
  }

  /** Sends a response from end to end. */
  respond(transaction: Transaction, status: number, delivered?: () => void): void {
    this.relay(OTHER[transaction.by], transaction, status, delivered);
  }

  /** Shows the probe a message that `role` sends, if it is a handset in reach. */
  uplink(role: Role, transaction: Transaction, status?: number): void {
    const handset = this.handsets[role];
    if (!handset || handset.isLost) return;
    const message = this.message(handset, transaction, status, handset.sip, handset.media.local);
    if (!transaction.ofInvite && status !== 100) {
      message.cell = handset.radio.cell.plan;
      const handover = handset.handovers.at(-1);
      if (handover) handover.namedBy ??= transaction.method;
    }
    handset.bearers.uplink.writeSip(sip(message), handset.sip, handset.proxy);
  }

  /** Shows the probe a message on its way to `role`, if that is a handset. */
  downlink(role: Role, transaction: Transaction, status?: number): void {
    const handset = this.handsets[role];
    if (!handset) return;
    const message = this.message(handset, transaction, status, handset.proxy, handset.media.remote);
    handset.bearers.downlink.writeSip(sip(message), handset.sip, handset.proxy);
  }

  private relay(
    from: Role,
    transaction: Transaction,
    status?: number,
    delivered?: () => void,
  ): void {
    const { scheduler, random } = this.context;
    this.uplink(from, transaction, status);
    scheduler.afterMs(random.between(20, 30), () => {
      this.downlink(OTHER[from], transaction, status);
      if (delivered) scheduler.afterMs(random.between(20, 50), delivered);
    });
  }

  private message(
    handset: Handset,
    transaction: Transaction,
    status: number | undefined,
    sender: Socket,
    media: Socket,
  ): SipOptions {
    const { by, method, cseq, reason, ofInvite } = transaction;
    const isRequest = status === undefined;
    const isEarly = (method === 'INVITE' || method === 'CANCEL') && (isRequest || status === 100);
    const headers: Record<string, string> = {};
    if (method === 'UPDATE' || (method === 'INVITE' && status !== 100 && (status ?? 0) < 300)) {
      headers.Contact = `<sip:${hostPort(sender)}>`;
    }
    if (isRequest && reason) headers.Reason = reason;
    return {
      method,
      status,
      cseq,
      callId: this.context.callId,
      from: this.uris[by],
      to: this.uris[OTHER[by]],
      fromTag: this.tags[by],
      toTag: isEarly ? undefined : this.tags[OTHER[by]],
      via: hostPort(by === handset.role ? handset.sip : handset.proxy),
      branch: [this.tags[by], handset.role, cseq, ofInvite ? 'INVITE' : method].join('.'),
      headers,
      sdp: method === 'INVITE' && (isRequest || status === 200) ? this.sdp(media) : undefined,
    };
  }

  private sdp(media: Socket): SdpOptions {
    const { format, clockHz } = this.context.codec;
    const dtmf = { payloadType: 101, encoding: `telephone-event/${clockHz}`, fmtp: '0-15' };
    return { ...media, formats: [format, dtmf] };
  }
}

function hostPort({ address, port }: Socket): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}
