"""Checks the exports of test-formats.c, in the folder given, with openpyxl, expat and Python's json."""
import datetime
import json
import os
import re
import sys
from xml.etree import ElementTree

import openpyxl

SERIALS = ["000123", "1234567890123456789", "../a/b"]
OPERATOR = "<r>&\"'\x01\x1b\t\n]]>\uffff夜</r>"
OPERATOR_IN_XML = "<r>&\"'␁␛\t\n]]>\ufffd夜</r>"


def same(found, expected):
    if found != expected:
        raise AssertionError(f"{found!r} is not {expected!r}")


def rows_of(sheet):
    header, *rows = sheet.iter_rows()
    same(sheet.freeze_panes, "B2")
    same(sheet.auto_filter.ref, f"A1:S{len(rows) + 1}")
    return [{title.value: cell for title, cell in zip(header, row)} for row in rows]


def check_workbook():
    book = openpyxl.load_workbook("runs.xlsx")
    same(book.sheetnames, ["Runs", "Measurements"])
    runs, values = map(rows_of, book)
    same([(run["serial"].value, run["serial"].data_type) for run in runs], [(s, "s") for s in SERIALS])
    same([run["verdict"].value for run in runs], ["FAIL", "FAIL", "ABORTED"])
    same(runs[0]["started_utc"].value, datetime.datetime(2026, 12, 21, 8, 15, 2, 120000))
    same(runs[0]["started"].value, datetime.datetime(2026, 12, 21, 16, 15, 2, 120000))
    same([runs[0][key].value for key in ("failed", "simulated", "date_code")], ["power.idd", True, "0926"])
    same((runs[2]["lot"].value, runs[2]["lot"].data_type), ("=1+1", "s"))
    same(runs[2]["operator"].value, OPERATOR_IN_XML)
    keys = ("serial", "measurement", "outcome", "value", "min", "typ", "max")
    same([[row[key].value for key in keys] for row in values[:3]],
         [["000123", "power.idd", "FAIL", 263.5, None, 200, 250],
          ["000123", "edid.vendor", "pass", "AUO", None, None, None],
          ["000123", "offset", "info", -0.125, None, None, None]])
    same([bool(row["value"].font.b) for row in values[:3]], [True, False, False])

    short = openpyxl.load_workbook("short.xlsx")
    same(short.sheetnames, ["Runs", "Measurements", "Measurements 2", "Measurements 3"])
    same([[row["serial"].value for row in rows_of(sheet)] for sheet in short],
         [SERIALS] + [[serial] * 3 for serial in SERIALS])
    same([rows_of(sheet) for sheet in openpyxl.load_workbook("empty.xlsx")], [[], []])


def check_junit():
    suites = ElementTree.parse("runs.xml").getroot().findall("testsuite")
    facts = [{item.get("name"): item.get("value") for item in suite.iter("property")} for suite in suites]
    same([fact["serial"] for fact in facts], SERIALS)
    same(facts[2]["operator"], OPERATOR_IN_XML)
    same([(case.get("name"), case[0].tag) for case in suites[0].iter("testcase")],
         [("verdict", "failure"), ("step power", "failure"), ("step colour", "error"),
          ("step contrast", "skipped"), ("power.idd", "failure"), ("edid.vendor", "system-out")])
    same([suites[0].get(key) for key in ("tests", "failures", "errors", "skipped", "time")],
         ["6", "3", "1", "1", "1843.200"])
    failure = suites[0].find("testcase[@name='power.idd']/failure")
    same([failure.text, failure.get("message")], ["power.idd is 263.5 mA, max 250"] * 2)
    same(suites[2].find("testcase[@name='verdict']")[0].tag, "error")
    same(suites[2].findall("testcase/failure"), [])
    pairs = [(case.get("classname"), case.get("name")) for suite in suites for case in suite.iter("testcase")]
    same(len(set(pairs)), len(pairs))


def check_openhtf():
    runs = {}
    for name in os.listdir("new/htf"):
        same(bool(re.fullmatch(r"\w[\w-]*\.json", name, re.ASCII)), True)
        with open("new/htf/" + name, encoding="utf-8") as file:
            run = json.load(file)
        runs[run["dut_id"]] = run
        same(set(run), set("dut_id station_id start_time_millis end_time_millis outcome outcome_details marginal "
                           "code_info metadata phases subtests branches diagnosers diagnoses log_records".split()))
        for phase in run["phases"]:
            same(set(phase), set("name descriptor_id codeinfo start_time_millis end_time_millis outcome result "
                                 "marginal subtest_name measurements attachments options diagnosers "
                                 "diagnosis_results failure_diagnosis_results".split()))
    first, second, third = (runs[serial] for serial in SERIALS)
    same([first[key] for key in ("outcome", "start_time_millis", "end_time_millis", "marginal")],
         ["FAIL", 1797840902120, 1797842745320, None])
    same(first["phases"][0]["measurements"]["power.idd"],
         {"name": "power.idd", "outcome": "FAIL", "measured_value": 263.5, "validators": ["x <= 250"],
          "units": {"name": "milliampere", "code": "4K", "suffix": "mA"}})
    same(first["outcome_details"], [{"code": "timeout", "description": "no reply in 2000 ms"}])
    same(second["phases"][0]["measurements"]["power.idd"]["validators"], ["x <= Marginal:230 <= 250"])
    same((third["outcome"], third["metadata"]["operator"]), ("ABORTED", OPERATOR))
    same([(phase["name"], phase["outcome"]) for phase in third["phases"][:3]],
         [("power", "SKIP"), ("power", "ERROR"), ("colour", "ERROR")])
    same(third["phases"][0]["measurements"]["power.idd"]["outcome"], "SKIPPED")


os.chdir(sys.argv[1])
check_workbook()
check_junit()
check_openhtf()
