"""Usage: visa-ask.py PORT COMMAND...  Sends each through PyVISA, and prints the replies to the queries."""
import sys

import pyvisa


def ask(port: int, commands: list[str]) -> None:
    manager = pyvisa.ResourceManager("@py")
    with manager.open_resource(f"TCPIP0::127.0.0.1::{port}::SOCKET", read_termination="\n", timeout=30000) as link:
        for command in commands:
            if "?" in command:
                print(link.query(command))
            else:
                link.write(command)


ask(int(sys.argv[1]), sys.argv[2:])
