#!/usr/bin/python3
"""Decodes GOES HRIT with gr-satellites: cf32 on stdin, a hex dump of each good frame on stdout.

Usage: hrit-decoder.py SAMPLE_RATE
"""
import os
import runpy
import shutil
import sys
from pathlib import Path

program = shutil.which("gr_satellites")
if program is None:
    print("gr_satellites is not on PATH. Install gr-satellites.", file=sys.stderr)
    sys.exit(127)
if len(sys.argv) != 2:
    sys.exit(__doc__)

# gr-satellites can send what it decodes to SatNOGS. Made-up frames must never get there.
os.environ["GR_SATELLITES_SUBMIT_TLM"] = "0"
# Debug lines from other threads would land in the middle of the dumps.
os.environ["GR_CONF_LOG_LOG_LEVEL"] = "warn"

# gr-satellites 4.4 (Debian 12) looks in gnuradio.blocks for three names that GNU Radio 3.10 keeps elsewhere.
from gnuradio import blocks, gr, pdu

for name, module in {"byte_t": gr.types, "pdu_to_tagged_stream": pdu, "tagged_stream_to_pdu": pdu}.items():
    vars(blocks).setdefault(name, getattr(module, name))

downlink = Path(__file__).with_name("hrit.yml")
sys.argv[1:] = [str(downlink), "--iq", "--samp_rate", sys.argv[1], "--rawfile", "/dev/stdin", "--hexdump"]
runpy.run_path(program, run_name="__main__")
