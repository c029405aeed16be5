import { emptyFlow, emptyTunnel, FLOW, TUNNEL } from './flow-reader.ts';
import type {
  AccessInfo,
  AudioLine,
  CallEvent,
  Location,
  NoMedia,
  PayloadType,
  Sdp,
  SipMessage,
  TunnelChange,
} from './generated/cellmos/v1/messages_pb.ts';
import type { Fields, Wire } from './wire.ts';

const emptyAccessInfo = (): AccessInfo => ({
  $typeName: 'cellmos.v1.AccessInfo',
  type: 0,
  cell: '',
});
const ACCESS_INFO: Fields<AccessInfo> = {
  1: (wire, access) => (access.type = wire.int32()),
  2: (wire, access) => (access.cell = wire.string()),
};

const emptyPayloadType = (): PayloadType => ({
  $typeName: 'cellmos.v1.PayloadType',
  number: 0,
  codec: '',
  clockHz: 0,
  parameters: '',
});
const PAYLOAD_TYPE: Fields<PayloadType> = {
  1: (wire, type) => (type.number = wire.uint32()),
  2: (wire, type) => (type.codec = wire.string()),
  3: (wire, type) => (type.clockHz = wire.uint32()),
  4: (wire, type) => (type.parameters = wire.string()),
};

const emptyAudioLine = (): AudioLine => ({
  $typeName: 'cellmos.v1.AudioLine',
  address: '',
  port: 0,
  onHold: false,
  encrypted: false,
  payloadTypes: [],
});
const AUDIO_LINE: Fields<AudioLine> = {
  1: (wire, line) => (line.address = wire.string()),
  2: (wire, line) => (line.port = wire.uint32()),
  3: (wire, line) => (line.onHold = wire.bool()),
  4: (wire, line) => (line.encrypted = wire.bool()),
  5: (wire, line) => line.payloadTypes.push(wire.message(PAYLOAD_TYPE, emptyPayloadType())),
};

const emptySdp = (): Sdp => ({ $typeName: 'cellmos.v1.Sdp', audio: [] });
const SDP: Fields<Sdp> = {
  1: (wire, sdp) => sdp.audio.push(wire.message(AUDIO_LINE, emptyAudioLine())),
};

const emptySipMessage = (): SipMessage => ({
  $typeName: 'cellmos.v1.SipMessage',
  flow: undefined,
  tunnel: undefined,
  callId: '',
  method: '',
  cseq: 0,
  status: 0,
  statusText: '',
  fromUri: '',
  fromTag: '',
  toUri: '',
  toTag: '',
  icid: '',
  reason: '',
  access: undefined,
  sdp: undefined,
});
const SIP_MESSAGE: Fields<SipMessage> = {
  1: (wire, sip) => wire.message(FLOW, (sip.flow ??= emptyFlow())),
  2: (wire, sip) => wire.message(TUNNEL, (sip.tunnel ??= emptyTunnel())),
  3: (wire, sip) => (sip.callId = wire.string()),
  4: (wire, sip) => (sip.method = wire.string()),
  5: (wire, sip) => (sip.cseq = wire.uint32()),
  6: (wire, sip) => (sip.status = wire.uint32()),
  7: (wire, sip) => (sip.statusText = wire.string()),
  8: (wire, sip) => (sip.fromUri = wire.string()),
  9: (wire, sip) => (sip.fromTag = wire.string()),
  10: (wire, sip) => (sip.toUri = wire.string()),
  11: (wire, sip) => (sip.toTag = wire.string()),
  12: (wire, sip) => (sip.icid = wire.string()),
  13: (wire, sip) => (sip.reason = wire.string()),
  14: (wire, sip) => wire.message(ACCESS_INFO, (sip.access ??= emptyAccessInfo())),
  15: (wire, sip) => wire.message(SDP, (sip.sdp ??= emptySdp())),
};

const emptyTunnelChange = (): TunnelChange => ({
  $typeName: 'cellmos.v1.TunnelChange',
  flow: undefined,
  from: undefined,
  to: undefined,
  gapMs: 0,
});
const TUNNEL_CHANGE: Fields<TunnelChange> = {
  1: (wire, change) => wire.message(FLOW, (change.flow ??= emptyFlow())),
  2: (wire, change) => wire.message(TUNNEL, (change.from ??= emptyTunnel())),
  3: (wire, change) => wire.message(TUNNEL, (change.to ??= emptyTunnel())),
  4: (wire, change) => (change.gapMs = wire.float()),
};

const emptyLocation = (): Location => ({
  $typeName: 'cellmos.v1.Location',
  handset: '',
  access: undefined,
  baseStation: '',
});
const LOCATION: Fields<Location> = {
  1: (wire, location) => (location.handset = wire.string()),
  2: (wire, location) => wire.message(ACCESS_INFO, (location.access ??= emptyAccessInfo())),
  3: (wire, location) => (location.baseStation = wire.string()),
};

const emptyNoMedia = (): NoMedia => ({ $typeName: 'cellmos.v1.NoMedia', callId: '' });
const NO_MEDIA: Fields<NoMedia> = {
  1: (wire, noMedia) => (noMedia.callId = wire.string()),
};

const CALL_EVENT: Fields<CallEvent> = {
  1: (wire, event) => (event.probeId = wire.string()),
  2: (wire, event) => (event.timeUs = wire.double()),
  3: (wire, event) =>
    (event.detail = { case: 'sip', value: wire.message(SIP_MESSAGE, emptySipMessage()) }),
  4: (wire, event) =>
    (event.detail = {
      case: 'tunnelChange',
      value: wire.message(TUNNEL_CHANGE, emptyTunnelChange()),
    }),
  5: (wire, event) =>
    (event.detail = { case: 'location', value: wire.message(LOCATION, emptyLocation()) }),
  6: (wire, event) =>
    (event.detail = { case: 'noMedia', value: wire.message(NO_MEDIA, emptyNoMedia()) }),
};

export const readEvent = (wire: Wire): CallEvent =>
  wire.message(CALL_EVENT, {
    $typeName: 'cellmos.v1.CallEvent',
    probeId: '',
    timeUs: 0,
    detail: { case: undefined },
  });
