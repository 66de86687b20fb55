"""Peak memory, without any library."""

import resource
from pathlib import Path


def peak_memory():
    """Return this process's peak resident bytes. On Linux, `getrusage` would count the parent's too."""
    status = Path("/proc/self/status")
    if not status.exists():
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
