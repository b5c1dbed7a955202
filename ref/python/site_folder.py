"""For configure: prints the folder that `make install` puts the package in.

Usage: site_folder.py PREFIX DEFAULT_PREFIX, where PREFIX is NONE unless one was chosen."""
import os
import site
import sys
import sysconfig


def site_folder(chosen: str, default: str) -> str:
    """One that this Python searches, if the prefix has one or was left open."""
    prefix = os.path.abspath(default if chosen == "NONE" else chosen)
    for folder in *site.getsitepackages(), site.getusersitepackages():
        inside = os.path.relpath(folder, prefix)
        if inside.split("/")[0] in ("lib", "lib64"):
            return "${prefix}/" + inside
    if chosen == "NONE":
        return sysconfig.get_path("platlib")
    return "${prefix}/lib/python%d.%d/site-packages" % sys.version_info[:2]


if sys.version_info < (3, 9):
    sys.exit("the package needs Python 3.9")
print(site_folder(*sys.argv[1:]))
