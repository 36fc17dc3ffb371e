"""Text files of every usual kind give the same series as a clean one."""

import pytest

from tests.prices.samples import DAYS, PRICES, assert_is_the_sample, lines, read, refusal

CLEAN = lines("{d},{p}", "Date,Close")
TURKISH = lines("{d:%d.%m.%Y};{o};{eu}", "Tarih;Açılış;Kapanış")

LAYOUTS = {
    "tabs": lines("{d}\t{p}", "Date\tClose"),
    "pipes": lines("| {d} | {p} |", "| Date | Close |\n|---|---|"),
    "blanks": lines("{d} {p}", "Date Close"),
    "aligned with blanks": lines("{d:%d %b %Y}    {o}   {p}", "Date    Day open   Closing price"),
    "blanks, with a time": lines("{d} 18:00 {o} {p}", "Date Open Close"),
    "a separator at the end of rows only": lines("{d};{o};{p};", "Pvm;Open;Close"),
    "padded cells": lines(" {d} , {p} ", " Date , Close "),
    "quoted": lines('"{d}", "{us}"', '"Date", "Close"'),
    "declared separator": "sep=^\n" + lines("{d}^{p}", "Date^Close"),
    "whole lines quoted by Excel": lines('"{d},""{us}"""', '"Date,""Close"""'),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.rstrip(),
    "no header": lines("{d};{eu}"),
    "titles": "Daily report, all desks\nPrinted 21.12.2024\n\n" + TURKISH,
    "a dated title with a number": "21.12.2024;Page;1\n" + TURKISH,
    "a lone date above and below": "12/21/2024\n\n" + TURKISH + "\n12/21/2024\n",
    "units under the header": lines("{d},{o},{p}", "Date,Open,Close\n,TL,TL"),
    "a header on two lines": lines("{d},{o},{p}", 'Date,Open,"Closing\nprice"'),
    "footers": CLEAN + "\nAverage,1237\nSource: the exchange, 2024\n",
    "a total right below": CLEAN + "Total,6185\n",
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "an empty first column": lines(",{d},{p},", ",Date,Close,"),
    "ragged rows": lines("{d},{p}", "Date,Close,Note").replace("1231.0", "1231.0,half day"),
    "a stray number to the right": CLEAN.replace("1231.0", "1231.0,7"),
    "a repeated header": CLEAN.replace("2024-02-01", "Date,Close\n2024-02-01"),
    "a row repeated exactly": CLEAN + "2024-02-05,1250.5\n",
    "newest first": lines("{d},{p}", "Date,Close", DAYS[::-1], PRICES[::-1]),
    "unsorted": lines("{d},{p}", "Date,Close", DAYS[2:] + DAYS[:2], PRICES[2:] + PRICES[:2]),
    "dates on the right": lines("{p},{d}", "Gold,Date"),
    "row numbers": lines("{n},{d},{p}", ",Date,Gold"),
    "a maturity beside the date": lines("{d},2030-06-15,{p}", "Date,Maturity,Price"),
    "the date in two spellings": lines("{d},{d:%d.%m.%Y},{p}", "ISO,Local,Price"),
    "year, month and day apart": lines("{d.year},{d.month},{d.day},{p}", "Yıl,Ay,Gün,Altın"),
    "dates across the top": f"Series,{','.join(map(str, DAYS))}\nGold,{','.join(map(str, PRICES))}\n",
}

VENDORS = {
    "Yahoo": lines("{d},{o},{h},{l},{p},{p},1000", "Date,Open,High,Low,Close,Adj Close,Volume"),
    "yfinance": lines("{d} 00:00:00+03:00,{p},{h},55.1", "Price,Close,High,RSI\nTicker,X.IS,X.IS,\nDate,,,"),
    "R": lines('"{d}" {o} {h} {l} {p}', '"X.Open" "X.High" "X.Low" "X.Close"'),
    "R with commas": lines('"{d}",{o},{p},{h}', '"X.Open","X.Close","X.High"'),
    "Nasdaq": lines("{d:%m/%d/%Y},${p},100,${o},${h},${l}", "Date,Close/Last,Volume,Open,High,Low"),
    "Stooq": lines("{d},{o},{h},{l},{p},10", "Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen"),
    "Stooq bulk": lines(
        "X.US,D,{d:%Y%m%d},000000,{o},{h},{l},{p},20240101,0",
        "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>",
    ),
    "MetaTrader 4": lines("{d:%Y.%m.%d},00:00,{o},{h},{l},{p},512"),
    "MetaTrader 5": lines(
        "{d:%Y.%m.%d}\t{o}\t{h}\t{l}\t{p}\t9\t0\t2",
        "<DATE>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>",
    ),
    "TradingView": lines("{unix},{o},{h},{l},{p}", "time,open,high,low,close"),
    "Binance": lines("{unix}000,{o},{h},{l},{p},81.5"),
    "CoinMarketCap": lines("{d}T00:00:00Z;{d}T23:59:59Z;{o};{p}", "timeOpen;timeClose;open;close"),
    "Bloomberg": lines(
        "{d:%m/%d/%Y},{p},55",
        "Security,XU100 Index\nStart Date,1/30/2024\nEnd Date,2/5/2024\nPeriod,D\n\nDate,PX_LAST,PX_VOLUME",
    ),
    "Reuters": lines(
        '{d:%d-%b-%Y},"{us}",+1.5,+0.12%,{o},{l},{h}',
        ".XU100 History\n\nExchange Date,Close,Net,%Chg,Open,Low,High",
    ),
    "Borsa Istanbul bulletin": lines(
        "{d};AKBNK.E;{l};{o};{p};{h};{o}",
        "TARIH;ISLEM  KODU;ONCEKI KAPANIS FIYATI;ACILIS FIYATI;KAPANIS FIYATI;"
        "KAPANIS SEANSI FIYATI;REFERANS FIYAT\n"
        "TRADE DATE;INSTRUMENT SERIES CODE;PREVIOUS LAST PRICE;OPENING PRICE;CLOSING PRICE;"
        "CLOSING SESSION PRICE;REFERENCE PRICE",
    ),
    "Is Yatirim": lines("{d:%d-%m-%Y};{eu};1;2;3;4", "Tarih;Kapanış(TL);Min(TL);Max(TL);AOF(TL);Hacim(TL)"),
    "TEFAS": lines("{d:%d.%m.%Y};AFA;{eu};1.000;50", "Tarih;Fon Kodu;Fiyat;Kişi Sayısı;Fon Toplam Değer"),
    "EVDS": lines("{d:%d-%m-%Y},{p},{unix}", "Tarih,TP_DK_USD_A,UNIXTIME"),
    "Bundesbank": lines("{d};{eu};", ";BBEX3.D.USD;BBEX3.D.USD_FLAGS\nEinheit;USD;\nDezimalstellen;4;"),
    "ECB data portal": lines(
        "EXR.D,{d},{p},A,4,0", "KEY,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS,UNIT_MULT"
    ),
    "German": lines("{d:%d.%m.%y};1;2;3;{eu};1.000", "Datum;Erster;Hoch;Tief;Schlusskurs;Stücke"),
    "French": lines("{d:%d/%m/%Y};1;2;3;{eu}", "Date;Ouverture;Plus haut;Plus bas;Clôture"),
    "Spanish": lines('{d:%d.%m.%Y},"{eu}",1,2,3,"0,5%"', "Fecha,Último,Apertura,Máximo,Mínimo,% var."),
    "Italian": lines("{d:%d/%m/%Y};1;{eu}", "Data;Apertura;Chiusura"),
    "Chinese": lines("{d.year}年{d.month}月{d.day}日,{p},1", "日期,收盘,开盘"),
    "Bloomberg with quotes": lines("{d},{l},{h},{p},{o}", "Date,PX_BID,PX_ASK,PX_LAST,PX_CLOSE_1D"),
    "Bloomberg's screen": lines("We {d:%m/%d/%y},{p},1.5", "Date,Last Price,Volume"),
    "LSEG fields": lines("{d},{p},{h},{l},70,{o}", "Date,TRDPRC_1,HIGH_1,LOW_1,ACVOL_UNS,HST_CLOSE"),
    "yesterday's close": lines("{d};{eu};{o}", "Tarih;Son;Dünkü Kapanış"),
    "MetaStock": lines("X,{d:%y%m%d},{p},123456", "<TICKER>,<DTYYMMDD>,<CLOSE>,<VOL>"),
    "Matriks": lines(
        "AKBNK;G;{d:%d.%m.%Y};00:00;{o};{h};{l};{p};{o};100",
        "Sembol;Periyot;Tarih;Saat;Açılış;Yüksek;Düşük;Kapanış;Ağ.Ort.;Miktar",
    ),
    "CoinGecko": lines("{d} 00:00:00 UTC,{p},9.5,7.5", "snapped_at,price,market_cap,total_volume"),
    "iShares": lines("{d},{p},--,1000", "As Of,NAV per Share,Ex-Dividends,Shares Outstanding"),
    "Bank of England": lines('"{d:%d %b %y}","{p}"', '"Date","Spot rate, US $ into Sterling [a] XUDLUSS"'),
    "Swiss National Bank": lines('"{d}";"EUR1";"{p}"', '"CubeId";"devkum"\n\n"Date";"D0";"Value"'),
    "Swiss": lines("{d:%d.%m.%Y};{l};{h};Fr. {us}", "Datum;Geld;Brief;Kurs").replace(",", "’"),
    "Swedish": lines("{d};{h};{l};{eu} kr.", "Datum;Högsta kurs;Lägsta kurs;Stängningskurs"),
    "an unknown language": lines("{d},{o},{h},{l},{p},77", "Päivä,Avaus,Ylin,Alin,Päätös,Vaihto"),
}


@pytest.mark.parametrize("kind", [*LAYOUTS, *VENDORS])
def test_reads_like_a_clean_file(tmp_path, kind):
    assert_is_the_sample(read(tmp_path, (LAYOUTS | VENDORS)[kind]))


@pytest.mark.parametrize(
    ("header", "row", "column", "first"),
    [
        ("Date,Open,Close", "{d},50{n},51{n}", "Close", 510),
        ("Date,Close,Volume", "{d},2{n},30{n}", "Close", 20),
        ("Date,Unit,Price", "{d},1,23{n}.5", "Price", 230.5),
        ("Date,Rate,Gold", "{d},45,23{n}.5", "Gold", 230.5),
        ("Date,Close,Note", "{d},{p},{n}", "Close", 1234.5),
    ],
)
def test_a_whole_number_beside_three_digits_is_not_always_cut(tmp_path, header, row, column, first):
    assert read(tmp_path, lines(row, header), columns=[column]).prices[0] == first


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1254", "cp857", "mac_turkish"],
)
def test_turkish_headers_in_any_encoding(tmp_path, encoding):
    series = read(tmp_path, TURKISH.encode(encoding))
    assert_is_the_sample(series)
    assert series.column == "Kapanış"


@pytest.mark.parametrize(("header", "encoding"), [("Société Générale €", "cp1252"), ("Цена", "cp1251")])
def test_other_code_pages(tmp_path, header, encoding):
    assert read(tmp_path, lines("{d};{eu}", f"Date;{header}").encode(encoding)).column == header


def test_the_encoding_option_overrides_the_guess(tmp_path):
    content = lines("{d};{eu}", "Date;Þór").encode("cp1252")
    assert read(tmp_path, content, encoding="cp1252").name == "Þór"
    assert "not valid utf-8" in refusal(tmp_path, content, encoding="utf-8")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lines("{d},{us}", "Date,Close"), "a comma inside a number"),
        (lines("{d},{p}", "Date,Close,").replace(".", ","), "a comma inside a number"),
        (lines("{d},{eu}", "Date,Close"), "a comma inside a number"),
        (
            lines("{d},{us},TL", "Date,Close,Currency"),
            "Row 2 has more cells than the table has columns: a comma",
        ),
        *(
            (lines(row, header), f'Row 2, column 2 holds "{left}", and the next cell "{right}": a comma')
            for row, header, left, right in (
                ("{d},{us}", "Date,Close,Note", 1, "234.50"),
                ("{d},{us}", "Date,Gold,Note", 1, "234.50"),
                ("{d},{us}", "Date,Close,Volume", 1, "234.50"),
                ("{d},{us},{us}", "Date,Open,Close,Volume,Note", 1, "234.50"),
                ("{d},1{n},0{n}5.5", "Date,Gold,Silver", 10, "005.5"),
                ("{d},3{n},7{n}", "Tarih,Fiyat,Açıklama", 30, 70),
            )
        ),
        (lines("{d},Apple, Inc.,{o},{p}", "Date,Name,Open,Close"), '"Inc." stands where a number belongs'),
        (
            lines("{d};A;{o};{p}", "Date;Name;Open;Close").replace("02-01;A", "02-01;A;B"),
            "Row 4 has more cells",
        ),
        (lines("{d},99-0{n}", "Date,Close"), 'Row 2, column 2 holds "99-00", which is not a number'),
        (lines("{d:%d.%m};{eu}", "Tarih;Fiyat"), 'Row 2, column 1 holds "30.01", which is not a date'),
        (CLEAN.replace("1240.25", '"1240.25'), "Row 3 has a quotation mark that is never closed"),
        (
            CLEAN.replace("2024-02-01", "2024-O2-01"),
            'Row 4, column 1 holds "2024-O2-01", which is not a date',
        ),
        (CLEAN.replace("2024-01-30", "2024-O1-30"), "Row 2, column 1"),
        (CLEAN.replace("2024-02-05", "2024-O2-05"), "Row 6, column 1"),
        (CLEAN.replace("2024-02-05", "#REF!"), 'Row 6, column 1 holds "#REF!"'),
        (CLEAN.replace("2024-02-01", ""), "Row 4, column 1"),
        (CLEAN.replace("1234.5", "about 1234"), 'Row 2, column 2 holds "about 1234", which is not a number'),
        (CLEAN.replace("1250.5", "#REF!"), 'Row 6, column 2 holds "#REF!"'),
        (CLEAN.replace("2024-02-01", "Date,Gold\n2024-02-01"), "starts a second table"),
        (lines("{d} {o} {p}", "Date Open Close").replace(" 1242.25", ""), "Rows 2 and 3 differ"),
        (lines("{d} {o} {p}", "Date Day open Close"), "Rows 1 and 2 differ"),
        (
            lines("{d},{o},{p}", "Date,Open,Close").replace(".5\n", ".5 p\n").replace("5\n", "5 p\n"),
            "not a number",
        ),
        (lines("{d},{n}{n}7", "Date,Volume"), "No column is a closing price"),
        (lines("{d},{o},", "Date,Open,Close"), "No column is a closing price"),
        (lines("{p}", "Close"), "No table of dates"),
        ("Date,Close\n", "No table of dates"),
        ("Date,Close\n2024-01-30,5\n", "fewer than two prices"),
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "neither text nor"),
        (b"%PDF-1.7", "PDF"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_damage_is_refused_with_its_place(tmp_path, content, cause):
    message = refusal(tmp_path, content)
    assert message.startswith("prices.csv: ")
    assert cause in message
