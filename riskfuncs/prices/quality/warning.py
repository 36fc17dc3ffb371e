"""What is doubtful about a series, as data and in both of the workbooks' languages."""

import datetime
from dataclasses import dataclass, field

# What the dates and prices themselves show. Each text fits a cell's 255 characters.
_ABOUT_PRICES = {
    "newest_first": (
        "The dates run newest first, which turns gains into losses. Sort the rows oldest first.",
        "Tarihler yeniden eskiye sıralı; bu, kazançları kayba çevirir. Satırları eskiden yeniye sıralayın.",
    ),
    "unsorted": (
        "The dates are out of order, first at {date}. Sort the rows oldest first.",
        "Tarihler sıralı değil; ilk bozulma {date} tarihinde. Satırları eskiden yeniye sıralayın.",
    ),
    "repeated_dates": (
        "{date} has more than one row (surplus rows in all: {count}). Keep one price for each date.",
        "{date} için birden çok satır var (toplam fazla satır: {count}). Her tarih için tek fiyat bırakın.",
    ),
    "not_positive": (
        "The price on {date} is {price} (prices of zero or less in all: {count}), so log returns do not "
        "exist. That is fine for a yield. If it stands for no data, empty the cell.",
        "{date} tarihinde fiyat {price} (sıfır veya eksi fiyat sayısı: {count}); logaritmik getiri "
        "hesaplanamaz. Faiz için bu olağandır. Veri yok demekse hücreyi boşaltın.",
    ),
    "rebasing": (
        "On {date} the price goes from {before} to {after}. This looks like a split or redenomination "
        "({ratio}), not a market move. If so, rescale the earlier prices, as --undo-rebasing does.",
        "{date} tarihinde fiyat {before} iken {after} oluyor. Bu piyasa hareketine değil, bölünmeye veya "
        "sıfır atılmasına ({ratio}) benziyor. Öyleyse önceki fiyatları düzeltin (--undo-rebasing).",
    ),
    "spike": (
        "On {date} the price leaps from {before} to {price}, and the next day it is back at {after}. "
        "Check that price against another source.",
        "{date} tarihinde fiyat {before} iken {price} oluyor, ertesi gün {after} düzeyine dönüyor. "
        "Bu fiyatı başka bir kaynaktan doğrulayın.",
    ),
    "jump": (
        "On {date} the price goes from {before} to {after} and stays there. If the market really moved so "
        "far, keep it. If a corporate action or a change of unit did it, use adjusted prices.",
        "{date} tarihinde fiyat {before} iken {after} oluyor ve orada kalıyor. Piyasa gerçekten bu kadar "
        "oynadıysa bırakın. Nedeni sermaye işlemi veya birim değişikliğiyse düzeltilmiş fiyat kullanın.",
    ),
    "more": (
        "Further doubtful moves, not listed here: {count}. Check the source of the data.",
        "Burada listelenmeyen başka şüpheli hareket sayısı: {count}. Verinin kaynağını denetleyin.",
    ),
    "stale": (
        "The price is stale: it stays at {price} for {rows} rows from {date} (such runs in all: {count}). "
        "Repeated prices make the risk look smaller. Remove the rows without trading.",
        "Fiyat bayat: {date} tarihinden başlayarak {rows} satır boyunca {price} (dizi sayısı: {count}). "
        "Yinelenen fiyatlar riski küçük gösterir. İşlem olmayan satırları çıkarın.",
    ),
    "unchanged": (
        "{percent}% of the prices are stale, repeating the one before, which distorts the risk. "
        "Remove filled-in weekends and holidays, or get prices with more decimals.",
        "Fiyatların %{percent} kadarı bayat, bir öncekinin aynısı; bu, riski çarpıtır. "
        "Doldurulmuş hafta sonlarını ve tatilleri çıkarın veya daha çok ondalıklı fiyat kullanın.",
    ),
    "gap": (
        "There is a gap of {days} days from {start} to {date} (long gaps in all: {count}). The move across "
        "it counts as one day's. Fill the gap, or start after it.",
        "{start} ile {date} arasında {days} günlük boşluk var (uzun boşluk sayısı: {count}). Aradaki hareket "
        "tek günlük sayılır. Boşluğu doldurun veya sonrasından başlayın.",
    ),
    "not_daily": (
        "The data is not daily: from {start} to {date} the prices lie about {days} days apart. "
        "A one-day VaR needs daily prices.",
        "Veri günlük değil: {start} ile {date} arasında fiyatlar yaklaşık {days} gün aralıklı. "
        "Bir günlük RMD için günlük fiyat gerekir.",
    ),
}
# What only the reader of the file can know.
_ABOUT_FILE = {
    "rebasing_undone": (
        "As asked, the prices before {date} were rescaled to undo a split or redenomination ({ratio}).",
        "İstendiği gibi, {date} öncesindeki fiyatlar bölünmeyi veya sıfır atılmasını ({ratio}) geri alacak "
        "biçimde ölçeklendi.",
    ),
    "duplicates_dropped": (
        "As asked, each date with several prices kept only one (rows left out: {count}).",
        "İstendiği gibi, birden çok fiyatı olan tarihlerde tek fiyat tutuldu (çıkarılan satır: {count}).",
    ),
    "returns_compounded": (
        "The file holds returns. The prices shown are an index of them, which starts at 100.",
        "Dosyada getiriler var. Gösterilen fiyatlar, bunlardan kurulan ve 100 ile başlayan bir endekstir.",
    ),
    "adjusted_differs": (
        'The column "{column}" gives other returns than the close that was read, as after a dividend. '
        "To read it instead, name it with --column.",
        '"{column}" sütunu, okunan kapanıştan farklı getiriler veriyor (örneğin temettü nedeniyle). '
        "Onu okumak için adını --column ile verin.",
    ),
    "utc_dates": (
        "The times were read as days in UTC. They may be a day off the market's own dates.",
        "Zamanlar UTC günü olarak okundu. Piyasanın kendi tarihinden bir gün sapabilir.",
    ),
    "evening_bars": (
        "The bars are stamped on the evening before their trading day, so each was dated a day later "
        "(rows: {count}). If the market trades from Sunday to Thursday, write plain dates in the file.",
        "Barların zamanı işlem gününden önceki akşamı gösteriyor; her biri ertesi güne yazıldı "
        "(satır sayısı: {count}). Piyasa pazardan perşembeye açıksa dosyaya saatsiz tarih yazın.",
    ),
    "undated_prices": (
        "Row {row}, column {column} holds a number with no date, which was left out (such numbers in all: "
        "{count}). If they are prices, fill in their dates.",
        "Satır {row}, sütun {column} içindeki sayının tarihi yok; bu sayı okunmadı (tarihsiz sayı adedi: "
        "{count}). Bunlar fiyatsa tarihlerini yazın.",
    ),
}
_TEXTS = _ABOUT_PRICES | _ABOUT_FILE
_TURKISH_MARKS = str.maketrans(",.", ".,")

Figure = float | int | str | datetime.date


@dataclass(frozen=True)
class PriceWarning:
    """One doubt. `date` is None where it concerns the whole series; `str()` gives the English text."""

    kind: str
    date: datetime.date | None = None
    figures: dict[str, Figure] = field(default_factory=dict, hash=False)

    @property
    def from_file(self) -> bool:
        """It tells how the file was read, so a check of the dates and prices cannot find it again."""
        return self.kind in _ABOUT_FILE

    @property
    def en(self) -> str:
        return self.text("en")

    @property
    def tr(self) -> str:
        return self.text("tr")

    def text(self, lang: str = "en") -> str:
        turkish = lang == "tr"
        parts = {"date": self.date, **self.figures}
        return _TEXTS[self.kind][turkish].format(
            **{key: _shown(part, turkish) for key, part in parts.items()}
        )

    def __str__(self) -> str:
        return self.en


def _shown(part: Figure | None, turkish: bool) -> str:
    if isinstance(part, datetime.date):
        return f"{part:%d.%m.%Y}" if turkish else part.isoformat()
    if isinstance(part, float | int):
        digits = f"{part:,.8g}"
        return digits.translate(_TURKISH_MARKS) if turkish else digits
    return str(part)
