"""Runs one GStreamer pipeline to its end, and prints each warning or error. Usage: gst-launch.py PIPELINE"""
import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst

Gst.init(None)
pipeline = Gst.parse_launch(sys.argv[1])
pipeline.set_state(Gst.State.PLAYING)
wanted = Gst.MessageType.EOS | Gst.MessageType.ERROR | Gst.MessageType.WARNING
while True:
    message = pipeline.get_bus().timed_pop_filtered(Gst.CLOCK_TIME_NONE, wanted)
    if message.type == Gst.MessageType.EOS:
        print("ended")
        break
    print(message.get_structure().to_string(), flush=True)
    if message.type == Gst.MessageType.ERROR:
        break
pipeline.set_state(Gst.State.NULL)
