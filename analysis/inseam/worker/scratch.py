"""A temporary folder that does not outlive our process, however that ends."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# The read returns when the only writer, our process, is gone.
_GUARD = 'read line; rm -rf -- "$1"'


class Scratch:
    """Raises OSError if there is no room for it."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="inseam-"))
        self._guard: subprocess.Popen[bytes] | None = None
        if sys.platform != "win32":
            try:
                self._guard = subprocess.Popen(
                    ["/bin/sh", "-c", _GUARD, "inseam-guard", self.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env={"PATH": os.defpath + os.pathsep + os.environ.get("PATH", "")},
                    start_new_session=True,
                )
            except BaseException:
                self.remove()
                raise

    def remove(self) -> None:
        shutil.rmtree(self.path, ignore_errors=True)
        guard, self._guard = self._guard, None
        if guard:
            guard.kill()
            guard.communicate()
