"""Changes the project's samples at random, and reads each as a small table and as a record file.

    python tests/fuzz/formats.py [SECONDS] [FIRST_SEED]

Anything but a result or an InputError is a finding: an exception, a panic, an abort or a hang. Each is saved under its
seed in a temporary folder. It needs Linux or macOS.
"""

import csv
import io
import multiprocessing
import os
import random
import re
import resource
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from contextlib import suppress
from pathlib import Path

import xlwt

from rate_cli.errors import InputError
from rate_cli.reading.formats import web_pages
from rate_cli.reading.formats.grid import read_sheets
from rate_cli.reading.options import ReadOptions
from rate_cli.reading.records import batches, text_blocks

FILES = Path(__file__).parent.parent / "files"
HANG_SECONDS = 20
MEMORY_BYTES = 4 * 2**30
NUMBERS = b"0 -1 1 2 255 16384 65536 1048577 999999999 4294967295 99999999999999999999 1e999 nan 0.5".split()
WORDS = [
    *b'" "" , ; | \t \r \n \0 \xff \xa4 \xfa\x40 \xef\xbb\xbf'.split(b" "),
    *b"< > & % ' = <!-- <![ <![CDATA[ &#0; &#99999999999;".split(),
    *b"<table> </table> <tr> </tr> <td> </td> <caption> <thead> </tbody> <script> <title> </html> <p> <br>".split(),
    *b"<Row> </Row> <Cell> </Cell> <Row/> <Cell/> <Data> </Table> <row> <c> </c> <c/> <f/> <v> <is>".split(),
    *b'<td rowspan=0>|<td colspan=999 rowspan=3>|<td x:num="1e308">1%|<td sdval="5" sdnum=";;0,">'.split(b"|"),
    *b' ss:Index="3"| ss:Span="2"| ss:MergeAcross="9"| ss:MergeDown="2"| r="ZZ99"| t="e"| t="s"| s="1"'.split(b"|"),
    *b'<mergeCells><mergeCell ref="C9:A1"/></mergeCells>|<mergeCells><mergeCell ref="A1:B3"/></mergeCells>'.split(b"|"),
]


def samples():
    """By kind, so that each parser gets an equal share."""
    rows = list(csv.reader((FILES / "records" / "base.csv").read_text(encoding="utf-8").splitlines()))
    book, style = xlwt.Workbook(), xlwt.easyxf(num_format_str='0.0"%"')
    sheet = book.add_sheet("S")
    for line, row in enumerate(rows[:9]):
        for index, cell in enumerate(row):
            sheet.write(line, index, int(cell) if cell.isdigit() else cell, style)
    sheet.write_merge(9, 10, 0, 1, xlwt.Formula("1+1"))
    book.save(old := io.BytesIO())
    found = {"old xls": [old.getvalue()]}
    for path in sorted(FILES.rglob("*")):
        if path.suffix in (".csv", ".xls", ".html", ".xml", ".xlsx", ".zip", ".bz2", ".parquet"):
            kind = {".xls": ".html", ".bz2": ".zip"}.get(path.suffix, path.suffix)
            found.setdefault(kind, []).extend([path.read_bytes()] * (path.stat().st_size < 60_000))
    return list(found.values())


def mutated(content, chance):
    content = bytearray(content)
    is_binary = b"\0" in content
    for _ in range(chance.choice((1, 1, 2, 4, 12))):
        at, way = chance.randrange(len(content) + 1), chance.randrange(6)
        if way > 1 and (edge := re.compile(rb"[<>,\n]").search(content, at)):
            at = edge.start() + chance.randrange(2)
        if is_binary or way == 0:
            new = chance.choice((chance.randbytes(1), b"\0", b"\xff\xff", b"\xff\xff\xff\x7f", b"\1\0\0\0"))
            content[at : at + len(new)] = new
        elif way == 1 and (number := re.compile(rb"\d+").search(content, at)):
            content[number.start() : number.end()] = chance.choice(NUMBERS)
        elif way == 2:
            del content[at : at + chance.choice((1, 5, 50, 5000))]
        elif way == 3:
            content[at:at] = content[at : at + chance.randrange(200)] * chance.choice((1, 2, 300))
        else:
            content[at:at] = chance.choice(WORDS) * chance.choice((1, 1, 1, 2, 3000))
    return bytes(content)


def case(kinds, chance):
    content = chance.choice(chance.choice(kinds))
    if b"xl/workbook.xml" not in content or chance.random() < 0.1:
        return mutated(content, chance)
    with zipfile.ZipFile(io.BytesIO(content)) as book, zipfile.ZipFile(stream := io.BytesIO(), "w") as changed:
        parts = [name for name in book.namelist() if name.startswith("xl/") and "theme" not in name]
        chosen = chance.choice(parts + [name for name in parts if "sheets/" in name] * 3)
        for name in book.namelist():
            changed.writestr(name, mutated(book.read(name), chance) if name == chosen else book.read(name))
    return stream.getvalue()


def read(path):
    with suppress(InputError):
        read_sheets(path, ReadOptions())
    with suppress(InputError):
        file = batches.RecordFile(path, ["issue_date"], ["product", "sum_assured"], "issue_date", ReadOptions())
        list(file.batches(list(file.every_column())))


def work(folder, seed, until):
    """In a process of its own, which an abort or the alarm may end."""
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, MEMORY_BYTES))
    os.dup2(os.open(folder / "stderr", os.O_WRONLY | os.O_CREAT | os.O_APPEND), 2)
    kinds, seen = samples(), set()
    while time.time() < until:
        chance, path = random.Random(seed.value), folder / "case"
        text_blocks.BLOCK_BYTES = web_pages._CHUNK_BYTES = chance.choice((500, 2**18))
        batches._PAGE_ROWS = chance.choice((10, 10_000))
        path.write_bytes(case(kinds, chance))
        signal.alarm(HANG_SECONDS)
        try:
            read(path)
        except BaseException as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (key := (type(error), place.filename, place.lineno)) not in seen:
                seen.add(key)
                keep(folder, seed.value, f"{error!r:.150} at {place.filename}:{place.lineno}")
        seed.value += 1


def keep(folder, seed, finding):
    print(f"{(folder / 'case').rename(folder / f'seed-{seed}')}: {finding}", flush=True)


def main(seconds=120, first=0):
    folder, until = Path(tempfile.mkdtemp(prefix="fuzz-")), time.time() + seconds
    seed = multiprocessing.Value("q", first, lock=False)
    while time.time() < until:
        worker = multiprocessing.Process(target=work, args=(folder, seed, until))
        worker.start()
        worker.join()
        if worker.exitcode:
            keep(folder, seed.value, "a hang" if worker.exitcode == -signal.SIGALRM else f"exit {worker.exitcode}")
            seed.value += 1
    findings = len(list(folder.glob("seed-*")))
    print(f"{seed.value - first:,} cases, {findings} findings")
    return bool(findings)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
