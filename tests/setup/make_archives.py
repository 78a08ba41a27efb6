"""Writes stand-ins for the published downloads, and prints the given list of sources with their
digests and addresses in place of the real ones."""

import hashlib
import struct
import sys
import zipfile
import zlib
from pathlib import Path


def rar_block(kind, flags, body):
    header = struct.pack("<BHH", kind, flags, 7 + len(body)) + body
    return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header


def write_rar(path, names):
    """Debian has no program that writes this format. This is version 4, without compression."""
    archive = b"Rar!\x1a\x07\x00" + rar_block(0x73, 0, bytes(6))
    for name in names:
        stored, data = name.replace("/", "\\").encode(), b"from the rar"
        fields = struct.pack("<IIBIIBBHI", len(data), len(data), 2, zlib.crc32(data), 0x50210000,
                             20, 0x30, len(stored), 0x20)
        archive += rar_block(0x74, 0x8000, fields + stored) + data
    path.write_bytes(archive + rar_block(0x7B, 0, b""))


def write_stand_in(path):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            for name in "input_data/M_1_D5.txt", "input_data/shift_data_1.txt", "main.cpp":
                archive.writestr("cec15_nich_c_code/" + name, "from the zip")
    elif path.suffix == ".rar":
        write_rar(path, ["input/data/shift_data_1.txt", "input/data/shift_data_16.txt", "input/x"])
    else:
        path.write_text(path.name)


folder = Path(sys.argv[2])
folder.mkdir()
for line in Path(sys.argv[1]).read_text().splitlines():
    if not line.startswith("#"):
        _, subfolder, pattern, address = line.split()
        file = folder / address.rsplit("/", 1)[1]
        write_stand_in(file)
        print(hashlib.sha256(file.read_bytes()).hexdigest(), subfolder, pattern, file.as_uri())
