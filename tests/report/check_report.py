"""Checks a report's folder with other people's parsers and statistics.

usage: check_report.py statistics FOLDER
       check_report.py text FOLDER LABEL...
"""

import csv
import math
import sys
import urllib.parse
from collections import defaultdict
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree


def read(file):
    with open(file, encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert rows, f"{file} is empty"
    return rows


def expect_close(row, column, expected):
    assert math.isclose(float(row[column]), expected, rel_tol=1e-9, abs_tol=1e-300), \
        (row, column, expected)


def check_test(row, a, b):
    from scipy import stats
    if row["test"] == "rank-sum":
        statistic, p = stats.mannwhitneyu(a, b)
        is_higher = statistic > len(a) * len(b) / 2
    elif len(set(a)) == len(set(b)) == 1:
        statistic, p = (0, 1) if a[0] == b[0] else (math.copysign(math.inf, a[0] - b[0]), 0)
        is_higher = statistic > 0
    else:
        statistic = stats.ttest_ind(a, b, equal_var=False).statistic
        p, is_higher = 2 * stats.norm.sf(abs(statistic)), statistic > 0
    expect_close(row, "statistic", statistic)
    expect_close(row, "p", p)
    is_better = is_higher == (row["metric"] == "optima_found")
    assert row["symbol"] == ("=" if p >= 0.05 else "+" if is_better else "-"), row


def check_statistics(folder):
    """Makes summary.csv and tests.csv again from runs.csv."""
    import statistics
    samples = defaultdict(list)
    for row in read(folder / "runs.csv"):
        for metric in "optima_found", "quality":
            samples[row["algorithm"], row["problem"], metric].append(float(row[metric]))
    for row in read(folder / "summary.csv"):
        for metric, column in ("optima_found", "anof"), ("quality", "quality"):
            values = samples[row["algorithm"], row["problem"], metric]
            expect_close(row, "runs", len(values))
            expect_close(row, column, statistics.mean(values))
            expect_close(row, column + "_sd", statistics.stdev(values))
            values[:] = [v if v >= float(row["accuracy"]) else 0 for v in values]
    for row in read(folder / "tests.csv"):
        check_test(row, *(samples[row[side], row["problem"], row["metric"]]
                          for side in ("reference", "algorithm")))


class Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open_tags, self.texts, self.ids, self.links, self.images = [], set(), set(), set(), []

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        assert tag not in ("script", "u"), "a label became markup"
        if tag not in ("meta", "link", "img"):
            self.open_tags.append(tag)
        if "id" in attributes:
            self.ids.add("#" + attributes["id"])
        if tag == "a":
            self.links.add(attributes["href"])
        if tag == "img":
            kind, svg = attributes["src"].split(",", 1)
            assert kind.startswith("data:image/svg+xml")
            self.images.append(ElementTree.fromstring(urllib.parse.unquote(svg).encode()))

    def handle_endtag(self, tag):
        assert self.open_tags.pop() == tag

    def handle_data(self, data):
        self.texts.add(data)


def check_text(folder, *labels):
    """Every label must come back from the CSV files, the page and the drawings on it."""
    page = Page()
    page.feed((folder / "index.html").read_text(encoding="utf-8"))
    assert not page.open_tags and page.links <= page.ids
    assert len(page.images) == len(list(folder.glob("figures/*.svg"))) > 0
    drawn = {"".join(element.itertext()).strip().replace("\N{WORD JOINER}", "")
             for image in page.images for element in image.iter("{http://www.w3.org/2000/svg}text")}
    cells = {row["algorithm"] for row in read(folder / "summary.csv")}
    for label in labels:
        assert label in page.texts, label
        assert label in drawn, (label, drawn)
        assert ("'" + label if label[0] in "=+-@" else label) in cells, label


if __name__ == "__main__":
    globals()["check_" + sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])
