import json

import pytest
from click.testing import CliRunner

from addin.cli import main
from tests.needs import shared_file
from tests.prices.samples import lines, write

DOWNLOADS = {
    "ecb_eurofxref-hist.zip": "several",
    "evds_usd_eur_semicolon.csv": "several",
    "evds_usdtry.xlsx": "one",
    "fed_h10_title_rows.csv": "several",
    "fred_dexuseu.csv": "one",
    "investing_en_bist100_2022.csv": "one",
    "investing_tr_bist30.csv": "one",
    "investing_tr_gram_gold.csv": "one",
    "yahoo_xu100_nulls.csv": "one",
    "yfinance_three_row_header.csv": "one",
}


def inspect(*arguments):
    return CliRunner().invoke(main, ["inspect", *map(str, arguments)])


def facts(*arguments):
    result = inspect(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def expected_of(name):
    return json.loads(shared_file("data/raw/expected.json").read_text("utf-8"))["files"][name]


@pytest.mark.parametrize("name", DOWNLOADS)
def test_real_downloads(name):
    path, expected = shared_file(f"data/raw/{name}"), expected_of(name)
    several = DOWNLOADS[name] == "several"
    if several:
        refused = inspect(path)
        assert refused.exit_code == 1
        assert "--column" in refused.output
        assert expected["price_column"] in refused.output

    for column, answer in {expected["price_column"]: expected, **expected.get("alternatives", {})}.items():
        found = facts(path, *(["--column", column] if several else []))
        assert found["column"] == column
        for key in ("n_prices", "first_date", "first_price", "last_date", "last_price"):
            assert found[key] == answer[key]
        assert found["sd_log_returns"] == pytest.approx(answer["sd_log_returns"], abs=1e-9)
        moves = [each for each in found["warning_details"] if each["kind"] in ("rebasing", "spike", "jump")]
        assert [each["date"] for each in moves] == (["2020-07-27"] if name.startswith("yahoo") else [])


def test_the_rebasing_of_july_2020_is_undone():
    name = "yahoo_xu100_nulls.csv"
    found = facts(shared_file(f"data/raw/{name}"), "--undo-rebasing")
    assert found["sd_log_returns"] == pytest.approx(
        expected_of(name)["sd_log_returns_if_rebasing_undone"], abs=1e-9
    )
    assert (found["first_price"], found["last_price"]) == (18.51, 7874.200195)


def test_in_words_with_warnings(tmp_path):
    result = inspect(write(tmp_path, lines("{d},{p}", "Date,Gold", prices=[100, 101, 1.02, 1.01, 1.02])))
    assert "Series   Gold" in result.output
    assert "Warning: On 2024-02-01 the price goes from 101 to 1.02." in result.output


def test_yields_have_no_log_returns(tmp_path):
    assert (
        facts(write(tmp_path, lines("{d},{p}", prices=[0.1, 0, -0.1, -0.2, -0.1])))["sd_log_returns"] is None
    )


def test_dates_in_flags(tmp_path):
    path = write(tmp_path, lines("{d},{p}"))
    assert facts(path, "--from", "31.01.2024", "--to", "2024-02-02")["n_prices"] == 3
    assert facts(path, "--from", "31 Ocak 2024", "--to", "2024-2-2")["n_prices"] == 3
    assert "Write it as 2024-01-31" in inspect(path, "--from", "01/02/2024").output
    assert "Swap them" in inspect(path, "--from", "2024-02-02", "--to", "2024-01-31").output
    assert "Unknown encoding" in inspect(path, "--encoding", "rot13").output
