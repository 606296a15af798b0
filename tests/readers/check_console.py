"""Ctrl+C, typed at a real terminal."""
import os
import pty
import signal
import unittest


class Console(unittest.TestCase):
    def test_the_first_interrupt_gives_a_result_and_the_second_ends_the_program(self):
        child, terminal = pty.fork()
        if child == 0:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.execvp("dotnet", ["dotnet", os.environ["SAMPLES"], "interrupt"])
        with open(terminal, "r+b", buffering=0) as screen:
            self.assertRegex(next(line for line in screen if b"%" in line), rb"\[\.+\] +0%")
            screen.write(b"\x03")
            self.assertIn(b"Cancelled", next(line for line in screen if b"result: " in line))
            screen.write(b"\x03")
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        self.assertIn(status, (-signal.SIGINT, 128 + signal.SIGINT))
