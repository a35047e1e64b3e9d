"""Keep files open as Office does, until the standard input closes. For Windows: `hold.py SHARE FILE...`."""

import ctypes
import sys
from ctypes import wintypes

READ_AND_WRITE, OPEN_EXISTING = 0xC0000000, 3
SHARES = {"reading": 1, "nothing": 0}  # what other programs may do meanwhile

share, *paths = sys.argv[1:]
create_file = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
create_file.restype = wintypes.HANDLE
for path in paths:
    handle = create_file(path, wintypes.DWORD(READ_AND_WRITE), SHARES[share], None, OPEN_EXISTING, 0, None)
    if handle == wintypes.HANDLE(-1).value:
        raise ctypes.WinError(ctypes.get_last_error())
print("held", flush=True)
sys.stdin.read()
