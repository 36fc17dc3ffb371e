"""--lang sets the language of everything that a command prints."""

import json

import pytest
from click.testing import CliRunner

from addin.cli import COMMANDS, main
from riskfuncs import i18n
from tests.addin.batch.support import run_batch, summary_rows, write_prices


def turkish(*arguments):
    result = CliRunner().invoke(main, [*map(str, arguments), "--lang", "tr"])
    assert i18n.language() == "en"
    return result


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_takes_the_flag(command):
    assert f"--lang [{'|'.join(i18n.LANGUAGES)}" in CliRunner().invoke(main, [command, "--help"]).output


def test_inspect_has_turkish_words_numbers_and_dates_but_the_same_json_keys(tmp_path):
    file = tmp_path / "gold.csv"
    file.write_text("date,close\n2024-01-02,101.5\n2024-01-03,0\n2024-01-04,1\n")
    lines = turkish("inspect", file).output.splitlines()
    assert lines[3].split() == ["İlk", "02.01.2024", "101,5"]
    assert lines[6].startswith("Uyarı: 03.01.2024 tarihinde")

    facts = json.loads(turkish("inspect", file, "--json").stdout)
    english = json.loads(CliRunner().invoke(main, ["inspect", str(file), "--json"]).stdout)
    assert facts["warnings"] != english["warnings"]
    assert facts | {"warnings": []} == english | {"warnings": []}


@pytest.mark.parametrize(
    ("flags", "exit_code", "said"),
    [
        (["--from", "x"], 2, "x bir tarih değil."),
        (["--value", "100.000"], 2, "100 veya 100000 anlamına gelebilir"),
        (["--decimal", "x"], 2, "Bilinmeyen değer"),
        (["-o", "a.xls"], 1, "Hata: a.xls çıktısının adı .xlsx ile bitmelidir"),
    ],
)
def test_an_error_in_an_earlier_flag_is_turkish(flags, exit_code, said):
    result = turkish("report", "a.csv", "-t", "classic", "-o", "a.xlsx", *flags)
    assert result.exit_code == exit_code
    assert said in result.stderr


def test_a_turkish_reason_from_the_library_names_the_flag(tmp_path):
    write_prices(tmp_path / "wide.csv", "A", "B")
    said = turkish("inspect", tmp_path / "wide.csv").stderr
    assert said.startswith("Hata: ")
    assert "--column" in said
    assert " the " not in said


def test_a_batch_prints_and_records_turkish_reasons_from_its_worker_too(tmp_path):
    write_prices(tmp_path / "short.csv", days=5)
    paths = (tmp_path / "short.csv", tmp_path / "absent.csv")
    result = run_batch(*paths, "-t", "apgarch", "-o", tmp_path / "out", "--lang", "tr", encoding="utf-8")
    assert result.returncode == 1
    assert result.stdout.splitlines()[0] == "2 seri: 2 başarısız."
    short, absent = (list(row.values())[-1].value for row in summary_rows(tmp_path / "out"))
    assert absent.endswith("adında bir dosya veya klasör yok. Yazımı denetleyin.")
    assert short in result.stderr
    assert "gerek" in short
    assert not {"the", "needs", "has"} & set(result.stderr.split())
