"""The words that vendors use in headers and dates, in the usual languages."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from riskfuncs.parsing.words import fold

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+|%")
_LONGEST_HEADER = 200


def plain(text: str) -> str:
    """Lower case without accents, so that ŞUBAT, Şubat and subat are one word."""
    letters = unicodedata.normalize("NFKD", fold(text))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(text: str) -> list[str]:
    return _WORD.findall(plain(_CAMEL_HUMP.sub(" ", text[:_LONGEST_HEADER])))


def _words(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


class Role(IntEnum):
    """What a column holds. The first four are prices, the most wanted first.

    A counter's words name series too (DAY, "1 Month"), so it is a counter only if its numbers are whole.
    """

    CLOSE = 0
    LAST = 1
    PRICE = 2
    ADJUSTED = 3
    UNKNOWN = 4
    BAR = 5
    CHANGE = 6
    EXTRA = 7
    COUNTER = 8


# The first role with a word in the header wins: "Open price" is an open, "Previous close" no close.
_ROLE_WORDS = {
    Role.EXTRA: _words(
        "volume vol tickvol turnover trades transactions shares quantity openint oi spread dividend "
        "dividends outstanding splits gains marketcap prev previous prior prevclose preclose pre "
        "yest yesterday vwap wap rsi macd sma ema flag flags "
        "time unixtime timestamp saat "
        "hacim hacmi hac miktar miktarı adet adedi lot sayısı toplam sermaye önceki önc dünkü seansı "
        "aof ağırlıklı "
        "volumen umsatz stück stücke stückzahl vortag veille capitaux efectivo anterior "
        "volumi wolumen объём 成交量 出来高"
    ),
    Role.CHANGE: _words(
        "change chg return returns ret logret fark değişim getiri getirisi veränderung änderung rendite "
        "var variation variación variação variazione rendement zmiana изм"
    ),
    Role.BAR: _words(
        "open opening high low highest lowest max min maximum minimum açılış yüksek düşük eröffnung "
        "eröffnungskurs erster hoch tief tageshoch tagestief höchstkurs tiefstkurs ouverture ouv ouvr haut "
        "bas apertura abertura máximo mínimo máxima mínima máx massimo minimo otwarcie najwyższy najniższy "
        "högsta lägsta høj lav hoog laag откр макс мин 开盘 开盘价 最高 最高价 最低 最低价 始値 高値 安値"
    ),
    Role.ADJUSTED: _words("adj adjusted adjclose düzeltilmiş düz bereinigt bereinigter ajusté ajustado"),
    Role.CLOSE: _words(
        "close closing kapanış kapanışı schluss schlusskurs clôture clot fermeture cierre fechamento "
        "chiusura zamknięcie slot slotkoers stängningskurs slutkurs sluttkurs lukkekurs záró "
        "закрытие закрытия 收盘 收盘价 終値 종가"
    ),
    Role.LAST: _words(
        "last settle settlement şimdi son uzlaşma zuletzt letzter dernier último última ultimo ostatnio "
        "laatste"
    ),
    Role.PRICE: _words(
        "price prices px prc value nav level rate fiyat fiyatı değer değeri kur kurs preis wert cours prix "
        "valeur precio valor preço prezzo koers cena цена"
    ),
    Role.COUNTER: _words(
        "id no nr obs row unnamed count total cap decimals mult per year month day week weekday sıra yıl ay"
    ),
}
_FILLERS = _words("% pct percent log daily net günlük gün sonu en plus de du del di of in işlem stock share")
CURRENCIES = _words(
    "tl try ytl trl usd eur gbp chf jpy cad aud cny rub pln sek nok dkk inr brl kr zł руб "
    "aed azn bgn czk egp hkd huf idr ils krw kwd kzt mxn nzd qar ron sar sgd thb twd uah zar"
)
# Vendors' fields whose words would mislead.
_VENDOR_FIELDS = {
    "trdprc_1": "last",
    "high_1": "high",
    "low_1": "low",
    "acvol_uns": "volume",
    "hst_close": "previous close",
    "px_close_1d": "previous close",
    "market_cap": "marketcap",
    "cur_mkt_cap": "marketcap",
}
_UNIT = re.compile(rf"(?:[(\[]|\bin )\s*({'|'.join(sorted(CURRENCIES))})\b[)\]]?", re.IGNORECASE)

SURE_DATE_WORDS = _words(
    "date dates datetime dt dtyyyymmdd dtyymmdd tarih tarihi datum fecha data дата 日期 日付 날짜"
)
DATE_WORDS = SURE_DATE_WORDS | _words("day time timestamp period gün zaman dönem tag zeit jour día")
OTHER_DATE_WORDS = _words(
    "maturity expiry expiration settlement value issue delivery update updated vade valör itfa ihraç "
    "fälligkeit valuta échéance vencimiento"
)
TICKER_WORDS = _words(
    "ticker symbol security instrument ric isin code secid permno stock asset name sembol kod kodu "
    "hisse enstrüman wkn symbole símbolo código"
)
NOTE_WORDS = _words(
    "note notes comment comments remark remarks source currency ccy not notlar açıklama kaynak "
    "bemerkung kommentar quelle währung remarque commentaire devise"
)
# The keys of lines above a table that describe a series without naming it.
METADATA_WORDS = _words(
    "source sources unit units multiplier decimals frequency update updated publication comment note notes "
    "kaynak kaynağı birim birimi sıklık frekans güncelleme not notlar quelle einheit dimension stand "
    "dezimalstellen kommentar unité fréquence fuente unidad frecuencia fonte unità"
)
FOOTER_WORDS = _words(
    "total totals subtotal sum average avg mean median minimum maximum count rows records summary generated "
    "printed exported downloaded created toplam ortalama özet oluşturma oluşturulma oluşturuldu yazdırma "
    "summe gesamt durchschnitt mittelwert erstellt gedruckt moyenne généré promedio generado totale"
)
QUOTE_WORDS = _words("bid ask offer mid alış satış geld brief achat vente")
YEAR_MONTH_DAY_WORDS = (
    _words("year yıl jahr année año"),
    _words("month ay monat mois mes"),
    _words("day gün tag jour día"),
)
KNOWN_WORDS = DATE_WORDS.union(*_ROLE_WORDS.values())

_MONTH_NAMES = (
    "january ocak januar jänner janvier enero gennaio janeiro januari",
    "february şubat februar février febrero febbraio fevereiro februari",
    "march mart märz maerz mrz mars marzo março maart mrt",
    "april nisan avril abril aprile",
    "may mayıs mai mayo maggio maio mei",
    "june haziran juni juin junio giugno junho",
    "july temmuz juli juillet julio luglio julho",
    "august ağustos août agosto augustus",
    "september eylül septembre septiembre settembre setembro",
    "october ekim oktober octobre octubre ottobre outubro",
    "november kasım novembre noviembre novembro",
    "december aralık dezember décembre diciembre dicembre dezembro",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in _words(names)}
MONTH_WORDS = frozenset(_MONTHS)
WEEKDAYS = _words(
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun "
    "pazartesi salı çarşamba perşembe cuma cumartesi pazar pzt sal çar per cum cmt paz "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so "
    "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado "
    "domingo tu we th su lun mer mié jeu jue gio ven vie sam sáb dim dom "
    "lunedì martedì mercoledì giovedì venerdì sabato domenica segunda terça quarta quinta sexta feira "
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"
)


@lru_cache(maxsize=1024)
def month_of(word: str) -> int | None:
    """The month that a name, or its first three or more letters, stands for."""
    start = plain(word)
    months = {month for name, month in _MONTHS.items() if name.startswith(start)}
    return months.pop() if len(start) >= 3 and len(months) == 1 else None


@dataclass(frozen=True)
class Meaning:
    """A header taken apart: "AKBNK Close" is a close, and the rest of it is ("akbnk",)."""

    role: Role
    rest: tuple[str, ...]


@lru_cache(maxsize=1024)
def meaning_of(header: str) -> Meaning:
    header = _VENDOR_FIELDS.get(header.lower().replace(" ", "_"), header)
    words = words_of(_UNIT.sub(" ", header[:_LONGEST_HEADER]))
    role = next((role for role, known in _ROLE_WORDS.items() if known.intersection(words)), Role.UNKNOWN)
    if words == ["%"]:
        return Meaning(Role.CHANGE, ())
    if role in (Role.UNKNOWN, Role.COUNTER):
        return Meaning(role, tuple(words))
    return Meaning(role, tuple(word for word in words if word not in KNOWN_WORDS and word not in _FILLERS))


def names_prices(label: str) -> bool:
    meaning = meaning_of(label)
    return (meaning.role < Role.UNKNOWN or meaning.role is Role.BAR) and not meaning.rest


def currency_of(header: str) -> str:
    """The currency in a header such as "Kapanış (TL)", or else an empty text."""
    unit = _UNIT.search(header[:_LONGEST_HEADER])
    return unit[1].lower() if unit else ""


def has_word(header: str, known: frozenset[str]) -> bool:
    return any(word.rstrip("0123456789") in known for word in words_of(header))
