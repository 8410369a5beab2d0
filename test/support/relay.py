"""Runs a program on a wide terminal, relaying standard input and output. Its process id goes to standard error."""
import fcntl
import os
import select
import struct
import sys
import termios

pid, terminal = os.forkpty()
if pid == 0:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 50, 4000, 0, 0))
    os.execv(sys.argv[1], sys.argv[1:])

print(pid, file=sys.stderr, flush=True)
while True:
    source = select.select([0, terminal], [], [])[0][0]
    try:
        data = os.read(source, 65536)
    except OSError:
        break
    if not data:
        break
    os.write(terminal if source == 0 else 1, data)
os.close(terminal)
os.waitpid(pid, 0)
