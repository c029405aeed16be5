"""Full-reference listening quality. Each measure runs in an environment of its own."""

from base64 import b64decode

import numpy

from requests_loop import serve


def signal(samples):
    return numpy.frombuffer(b64decode(samples), numpy.int16) / 32768


def pesq(reference, degraded, rateHz):
    from pesq import pesq as measure

    return measure(rateHz, signal(reference), signal(degraded), "nb" if rateHz == 8000 else "wb")


def visqol(reference, degraded, rateHz):
    from scipy.signal import resample_poly
    from visqol import VisqolApi

    # The speech model is defined at 16 kHz.
    pair = [resample_poly(signal(samples), 16000, rateHz) for samples in (reference, degraded)]
    api = VisqolApi()
    api.create(mode="speech", use_lattice_model=True)
    return float(api.measure_from_arrays(*pair, sample_rate=16000).moslqo)


serve(pesq, visqol)
