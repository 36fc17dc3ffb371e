from tests import needs


def pytest_terminal_summary(terminalreporter):
    if not needs.SHARED.exists():
        count = sum("../shared" in str(each.longrepr) for each in terminalreporter.stats.get("skipped", ()))
        terminalreporter.write_line(f"There is no ../shared folder of reference data: {count} tests skipped.")
