"""Usage: visa-scope.py PORT B|H|b

Takes a single capture through PyVISA, and prints the highest volts of channels 1 and 2.
B and H are a Rigol's bytes and words, and b is a Siglent's signed bytes.
"""

import sys
import time

import pyvisa
from pyvisa.resources import MessageBasedResource


def rigol_peak(scope: MessageBasedResource, channel: int, kind: str) -> float:
    scope.write(f":WAV:SOUR CHAN{channel};MODE NORM;MODE RAW;FORM {'WORD' if kind == 'H' else 'BYTE'}")
    preamble = scope.query_ascii_values(":WAV:PRE?")
    codes: list[int] = []
    for first in range(1, int(preamble[2]), 2000):
        scope.write(f":WAV:STAR {first};STOP {first + 1999}")
        codes += scope.query_binary_values(":WAV:DATA?", datatype=kind)
    assert len(codes) == preamble[2]
    # The current's flat top lies around the trigger, so this checks the time axis.
    assert channel == 1 or codes[round(-preamble[5] / preamble[4])] == max(codes)
    return (max(codes) - preamble[8] - preamble[9]) * preamble[7]


def siglent_peak(scope: MessageBasedResource, channel: int) -> float:
    codes = scope.query_binary_values(f"C{channel}:WF? DAT2", datatype="b")
    assert scope.read() == ""  # the second LF
    return max(codes) * float(scope.query(f"C{channel}:VDIV?")) / 25 - float(scope.query(f"C{channel}:OFST?"))


def main(port: str, kind: str) -> None:
    scope = pyvisa.ResourceManager("@py").open_resource(
        f"TCPIP0::127.0.0.1::{port}::SOCKET", read_termination="\n", timeout=30000
    )
    scope.write("TRMD SINGLE" if kind == "b" else ":SING")
    while scope.query("SAST?" if kind == "b" else ":TRIG:STAT?").upper() != "STOP":
        time.sleep(0.02)
    for channel in (1, 2):
        print(siglent_peak(scope, channel) if kind == "b" else rigol_peak(scope, channel, kind))


main(*sys.argv[1:])
