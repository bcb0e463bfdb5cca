"""Serves one GStreamer pipeline at /test on loopback, and prints the port.

Usage: rtsp-server.py PORT PIPELINE [OPTIONS], where the options are JSON: udpOnly, login [user, password], digest.
"""
import json
import sys

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstRtspServer", "1.0")
from gi.repository import GLib, Gst, GstRtsp, GstRtspServer

Gst.init(None)
options = json.loads(sys.argv[3] if len(sys.argv) > 3 else "{}")
server = GstRtspServer.RTSPServer(address="127.0.0.1", service=sys.argv[1])
factory = GstRtspServer.RTSPMediaFactory()
factory.set_launch(sys.argv[2])
if options.get("udpOnly"):
    factory.set_protocols(GstRtsp.RTSPLowerTrans.UDP)
if "login" in options:
    auth, token, permissions = GstRtspServer.RTSPAuth(), GstRtspServer.RTSPToken(), GstRtspServer.RTSPPermissions()
    token.set_string("media.factory.role", "user")
    if options.get("digest"):
        auth.set_supported_methods(GstRtsp.RTSPAuthMethod.DIGEST)
        auth.add_digest(*options["login"], token)
    else:
        auth.add_basic(GstRtspServer.RTSPAuth.make_basic(*options["login"]), token)
    server.set_auth(auth)
    for permission in ("media.factory.access", "media.factory.construct"):
        permissions.add_permission_for_role("user", permission, True)
    factory.set_permissions(permissions)
server.get_mount_points().add_factory("/test", factory)
server.attach(None)
print(server.get_bound_port(), flush=True)
GLib.MainLoop().run()
