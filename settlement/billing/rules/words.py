"""An amount in Turkish words, as an invoice repeats its total."""

_ONES = ("", "bir", "iki", "üç", "dört", "beş", "altı", "yedi", "sekiz", "dokuz")
_TENS = ("", "on", "yirmi", "otuz", "kırk", "elli", "altmış", "yetmiş", "seksen", "doksan")
_SCALES = ("", "bin", "milyon", "milyar", "trilyon", "katrilyon")


def in_words(kurus: int) -> str:
    lira, rest = divmod(abs(kurus), 100)
    words = ["eksi"] * (kurus < 0) + (_whole(lira) or ["sıfır"]) + ["Türk lirası"]
    return " ".join([*words, *_whole(rest), "kuruş"] if rest else words)


def _whole(number: int) -> list[str]:
    words: list[str] = []
    for scale in _SCALES:
        number, group = divmod(number, 1000)
        hundreds, tens, ones = group // 100, group // 10 % 10, group % 10
        # Turkish says "yüz" and "bin", never "bir yüz" or "bir bin".
        said = [_ONES[hundreds] * (hundreds > 1), "yüz" * (hundreds > 0), _TENS[tens], _ONES[ones]]
        if group:
            words = [*([] if (group, scale) == (1, "bin") else said), scale, *words]
    return [word for word in words if word]
