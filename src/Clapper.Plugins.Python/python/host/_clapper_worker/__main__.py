"""The worker process for CPython. This file keeps to old syntax, so that an old Python can say what is wrong."""
import os
import sys

# Ours is the only `gi`, and the files of this folder are no business of the script's.
sys.path[0] = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))

if sys.version_info < (3, 9):
    import json
    import struct

    message = "it needs Python 3.9 or later, but %s is %d.%d. Set CLAPPER_PYTHON to a newer one" % ((sys.executable,) + sys.version_info[:2])
    frame = json.dumps(["request", 0, "died", [{"map": ["message", message]}]]).encode("ascii")
    os.write(int(sys.argv[2]), struct.pack("<II", len(frame), 0) + frame)
else:
    from _clapper_worker import server

    server.main(int(sys.argv[1]), int(sys.argv[2]))
