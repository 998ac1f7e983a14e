"""What banks call their columns, in English, German, French, Swedish, Dutch, Spanish and Italian.

A pattern is searched in a name's words, which are in lower case and have lost their accents.
"""

import re
import unicodedata

HEADERS = {
    "identifier": r"\b(id|no|nr|key|ref|name|nom|gvkey|permno|cusip|isin|lei|siren|siret|iban)$"
    r"|^id\b|(nummer|number|numero|identifier|identifiant|nr)$|^numero\b",
    "firm": r"firm|compan|customer|client|borrower|obligor|debtor|counterpart|kund|schuldner"
    r"|kreditnehmer|unternehmen|entreprise|emprunteur|foretag|klant|empresa|impresa|gvkey",
    "loan": r"loan|facility|contract|account|kredit|darlehen|konto|vertrag|pret|contrat|\blan\b",
    "period": r"period|quarter|\bqtr|month|year|\bfy\b|date|\btime\b|as of|snapshot|stichtag|datum"
    r"|quartal|monat|jahr|trimestre|\bmois|annee|exercice|kvartal|manad|\bar\b|jaar|fecha|anno",
    "start": r"start|origina|disburs|issue|\bopen|funded|begin|auszahl|valut|debut|octroi|utbetal",
    "approval": r"approv|applica|bewillig|zusage|antrag|founded|incorporat|grundung|creation",
    "end": r"\bend|ende\b|clos|repa[iy]|paid|payoff|termina|exit|tilgung|ruckzahl|\bfin\b"
    r"|rembours|slut",
    "maturity": r"matur|\bdue\b|expir|fallig|echeance|forfall",
    "default": r"default|\bdflt|\bdef\b|bankrupt|\bfail|insolv|\bch(ar)?ge?d? ?off|writ(e|ten) ?off"
    r"|\bnpl\b|non ?perform|\bbad\b|ausfall|ausgefallen|konkurs|defaut|defaill|faillite|fallisse"
    r"|fallerad|wanbetal|impago|incumpl|sofferenz",
    "status": r"status|statut|outcome|\betat\b|estado|stato\b|\bevent|target",
    "exposure": r"\bead\b|expos|outstanding|drawn|balance(?! sheet)|saldo|obligo\b|inanspruchnahme"
    r"|restschuld|encours|engagemang|esposizione",
    "amount": r"disburs|principal|amount|\bamt\b|betrag|volumen|montant|belopp|bedrag|import[eo]\b",
    "lgd": r"\blgd\b|loss given|verlustquote|perte en cas",
    "rating": r"rating|grade\b|risk ?class|risk ?klass|risikoklasse|bonitat|notation|cotation",
    "industry": r"industr|sector|\bnace|\bnaics|\bi?sic\b|\bsni\b|\bwz|\bnaf\b|\bape\b|\bsbi\b"
    r"|ateco|\bcnae|\bnoga|branche|bransch|sektor|wirtschaftszweig|secteur|settore",
    "nace": r"\bnace|\bsni\b|\bwz|\bnaf\b|\bape\b|\bsbi\b|ateco|\bcnae|\bnoga|wirtschaftszweig",
    "naics": r"\bnaics",
    "loan_type": r"(loan|credit|facility) ?type|produ[ck]t(?!i)|produit|kreditart|darlehensart"
    r"|type (de |of )?(credit|pret|loan)|lanetyp|kredittyp",
    "employees": r"employe|\bemp\b|staff|headcount|mitarbeiter|beschaftigte|effectif|salaries"
    r"|anstallda|empleados|dipendenti",
    "code": r"code|\bzip|\bplz\b|postleitzahl|phone|\bbranch\b|filiale|schlussel|\bkod\b",
    # Recorded once a loan is in trouble.
    "aftermath": r"recover|provision|impair|\bstage|\bstufe|\bdpd\b|past due|arrear|overdue|delinq"
    r"|forbear|restructur|workout|collection|\becl\b|(?<!net )(?<!and )\bloss|wertbericht|\bewb\b"
    r"|abschreibungsbetrag|abgeschrieben|verzug|ruckstand|mahn|verwertung|verlust|impaye|\bperte",
    "term": r"\bterm$|^term\b|matur|tenor|duration|laufzeit|duree|loptid|on book",
}
DEFAULTED = re.compile(HEADERS["default"] + r"|^d$|liquidat|notleidend|abgeschrieben|douteux")
NEGATED = re.compile(r"\b(no|not|non(?! ?perform)|never|nicht|kein|pas|sans|ej|inte)\b|^nond")
UNRATED = re.compile(r"n ?[ra]|wr|0|(un|not )rated|none|unknown|ohne( rating)?|non note|")


def words_of(name: str) -> str:
    """`KundenNr.` becomes `kunden nr`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", bare))


def means_default(value: str) -> bool:
    words = words_of(value)
    return bool(DEFAULTED.search(words)) and not NEGATED.search(words)
