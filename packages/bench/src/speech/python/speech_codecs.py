"""Drives the system's speech codecs. AMR frames are in RFC 4867's storage format."""

from base64 import b64decode, b64encode
from ctypes import CDLL, byref, c_uint8, c_void_p, create_string_buffer

from requests_loop import serve

AMR_NO_DATA = b"\x7c"
G711_LAW = {"PCMA": 0, "PCMU": 1}
G729_SID_BYTES = 2
MAX_FRAME_BYTES = 160


def new_state(constructor, *args):
    constructor.restype = c_void_p
    return c_void_p(constructor(*args))


def encode_g711(codec, blocks, mode, dtx):
    library = CDLL("libspandsp.so.2")
    state = new_state(library.g711_init, None, G711_LAW[codec])
    out = create_string_buffer(MAX_FRAME_BYTES)
    for block in blocks:
        length = library.g711_encode(state, out, block, len(block) // 2)
        yield out[:length]
    library.g711_free(state)


def decode_g711(codec, frames, out):
    library = CDLL("libspandsp.so.2")
    state = new_state(library.g711_init, None, G711_LAW[codec])
    concealer = new_state(library.plc_init, None)
    for frame in frames:
        if frame:
            library.g711_decode(state, out, frame, len(out) // 2)
            library.plc_rx(concealer, out, len(out) // 2)
        else:
            library.plc_fillin(concealer, out, len(out) // 2)
        yield out.raw
    library.plc_free(concealer)
    library.g711_free(state)


def encode_g729(codec, blocks, mode, dtx):
    library = CDLL("libbcg729.so.0")
    state = new_state(library.initBcg729EncoderChannel, dtx)
    out, length = create_string_buffer(MAX_FRAME_BYTES), c_uint8()
    for block in blocks:
        library.bcg729Encoder(state, block, out, byref(length))
        yield out[: length.value]
    library.closeBcg729EncoderChannel(state)


def decode_g729(codec, frames, out):
    library = CDLL("libbcg729.so.0")
    state = new_state(library.initBcg729DecoderChannel)
    for frame in frames:
        # After a SID, the decoder takes an erasure for more silence.
        is_sid = len(frame) == G729_SID_BYTES
        library.bcg729Decoder(state, frame or None, len(frame), not frame, is_sid, 0, out)
        yield out.raw
    library.closeBcg729DecoderChannel(state)


def encode_amr(codec, blocks, mode, dtx):
    library = CDLL("libopencore-amrnb.so.0")
    state = new_state(library.Encoder_Interface_init, dtx)
    out = create_string_buffer(MAX_FRAME_BYTES)
    for block in blocks:
        # The encoder filters its input in place.
        speech = create_string_buffer(block)
        length = library.Encoder_Interface_Encode(state, mode, speech, out, 0)
        yield out[:length]
    library.Encoder_Interface_exit(state)


def decode_amr(codec, frames, out):
    library = CDLL("libopencore-amrnb.so.0")
    state = new_state(library.Decoder_Interface_init)
    for frame in frames:
        # NO_DATA is concealed during speech, and continues the comfort noise during silence.
        library.Decoder_Interface_Decode(state, padded(frame or AMR_NO_DATA), out, 0)
        yield out.raw
    library.Decoder_Interface_exit(state)


def encode_amr_wb(codec, blocks, mode, dtx):
    library = CDLL("libvo-amrwbenc.so.0")
    state = new_state(library.E_IF_init)
    out = create_string_buffer(MAX_FRAME_BYTES)
    for block in blocks:
        length = library.E_IF_encode(state, mode, create_string_buffer(block), out, dtx)
        yield out[:length]
    library.E_IF_exit(state)


def decode_amr_wb(codec, frames, out):
    library = CDLL("libopencore-amrwb.so.0")
    state = new_state(library.D_IF_init)
    for frame in frames:
        library.D_IF_decode(state, padded(frame or AMR_NO_DATA), out, 0)
        yield out.raw
    library.D_IF_exit(state)


def padded(frame):
    return create_string_buffer(frame, MAX_FRAME_BYTES)


CODECS = {
    "PCMA": (encode_g711, decode_g711),
    "PCMU": (encode_g711, decode_g711),
    "G729": (encode_g729, decode_g729),
    "AMR": (encode_amr, decode_amr),
    "AMR-WB": (encode_amr_wb, decode_amr_wb),
}


def encode(codec, samples, frameSamples, mode, dtx):
    pcm, size = b64decode(samples), 2 * frameSamples
    blocks = (pcm[at : at + size] for at in range(0, len(pcm) - size + 1, size))
    return [b64encode(frame).decode() for frame in CODECS[codec][0](codec, blocks, mode, dtx)]


def decode(codec, frames, frameSamples):
    """An empty frame is one that was lost or never sent."""
    out = create_string_buffer(2 * frameSamples)
    return b64encode(b"".join(CODECS[codec][1](codec, map(b64decode, frames), out))).decode()


serve(encode, decode)
