"""Update and compile every catalogue, and any new one that is named. Print what is left to do."""

import sys

from addin.translations import catalogues, extraction
from riskfuncs.i18n import LANGUAGES
from riskfuncs.i18n.languages import LOCALE


def main(new_languages: list[str]) -> int:
    entries, faults = list(extraction.entries()), list(extraction.source_faults())
    for lang in (*LANGUAGES[1:], *new_languages):
        catalogue = catalogues.updated(lang, entries)
        catalogues.write(lang, catalogue)
        faults += [f"{lang}: {fault}" for fault in catalogues.faults(catalogue)]
        if not (LOCALE / lang / "aliases.toml").exists():
            faults.append(
                f"{lang}: copy tr/aliases.toml and translate it, so that the desk's headings are read"
            )
    print("\n".join(faults) or f"Every catalogue is complete: {', '.join(LANGUAGES[1:])}.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
