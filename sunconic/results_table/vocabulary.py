"""The words that head columns and label rows, as patterns for lower-case text without accents."""

_ID = r"(?: ?(?:name|code|id|no|nr|number|nummer|type|label))?"
SPOT = (
    r"spot|point|pt|position|pos|reading|measurement|meas|replicate|rep|repeat|repetition|run"
    r"|trial|messung|messpunkt|punkt|punto|medida|mesure|misura|wiederholung|replica"
)
ROLES = {
    "lab": r"(?:(?:participating |test(?:ing)? )?(?:labs?|laborator(?:y|ies|ios?|ium))|laboratoire"
    r"|labor|labo|participant[es]?|partecipante|partner|teilnehmer|institut(?:e|o|ion)?|nmi"
    rf"|organi[sz]ation){_ID}(?: samples?| materials?)?",
    "sample": r"(?:samples?|materials?|mirrors?|reflectors?|products?|(?:test )?item|proben?"
    r"|artefact|artifact|level|muster|spiegel|muestra|espejo|echantillon|miroir|campione|amostra)"
    rf"{_ID}(?: labs?| laboratory)?",
    "specimen": rf"(?:specimen|coupon|piece){_ID}",
    "quantity": r"quantity|measurand|property|parameter|condition|geometry|(?:mess)?gro(?:ss|ß)e"
    r"|magnitud|grandeur|(?:measurement|reflectance) type",
    "incidence_deg": r"(?:aoi|inciden(?:ce|t)(?: ?angle)?|angle(?: of incidence)?|theta(?: ?i)?"
    r"|θ ?i?|(?:einfalls)?winkel|angulo(?: de incidencia)?)(?: ?(?:in )?(?:deg(?:rees?)?|rad))?",
    "acceptance_mrad": r"(?:(?:half )?(?:acceptance|aperture)(?: half)?(?: ?angle)?|phi|φ"
    r"|akzeptanzwinkel)(?: ?(?:in )?(?:mrad|deg))?|mrad",
    "wavelength_nm": r"(?:wave ?length|lambda|λ|wl|wellenlange|longitud de onda)"
    r"(?: (?:or )?band| range)?(?: ?(?:in )?(?:nm|[μu]m))?|nm",
    "band": r"(?:uv |spectral )?band|spectral range|weighting",
    "polarisation": r"polari[sz]ation|pol",
    "replicate": rf"(?:{SPOT}){_ID}",
    "unit": r"units?|einheit|unidad|unite|unita",
    "k": r"k|coverage(?: ?factor)?(?: k)?|k ?(?:fa[ck]tor|value)|erweiterungsfaktor(?: k)?"
    r"|fat?c?tore? d[ei] co[bp]ertura(?: k)?|facteur d elargissement(?: k)?",
    "other": r"no|nr|id|n|index|row|count|anzahl|(?:number|no|n) (?:of )?\w+s|year|time|days?"
    r"|hours?|(?:\w+ )?(?:date|datum|fecha|thickness|temp|temperature|humidity|comments?|remarks?"
    r"|notes?|exposure|size|diameter)(?: \w+)?|operator|instrument|device|method|model|country"
    r"|contact|serial(?: \w+)?|batch|kit|description|supplier|manufacturer|bemerkung(?:en)?|rank"
    r"|degrees of freedom|do?f",
}

UNCERTAINTY = (
    r"\b(?:(?:expanded|exp|standard|std|combined|relative|rel|absolute|abs|measurement|meas|total"
    r"|overall|reported|stated|estimated|erweiterte|kombinierte)\.?[ -]?)*"
    r"(?:uncertaint(?:y|ies)|uncert|unc|(?:standard)?(?:mess)?unsicherheit|(?:mess)?fehler"
    r"|incertidumbre|incertitude|incertezza|incerteza|(?:meet)?onzekerheid|niepewność|errore?"
    r"|erreur|err)\b\.?(?:[ -](?:type|t[ií]p[io]c?[ao]?|est[aá]ndar|padr[aã]o|combinad?t?a"
    r"|compos[ée]e|expandida|[ée]largie|estesa|de m[eé]\w+|di misura)\b)*(?: of\b)?|±|\+/?-"
)
"""For text as it is written, in any case."""

MEAN = (
    r"mean|average|avg|ave|mittel(?:wert)?|durchschnitt|m[eé]dia|promedio|moyenne|gemiddelde"
    r"|srednia|ø|x̄"
)
STANDARD_DEVIATION = (
    r"s ?d|std|st(?:d|andard)?\.? ?dev(?:iation)?|σ|stabw|st(?:an)?d(?:ard)? ?abw(?:eichung)?"
    r"|ecart type|desv(?:iacion|io)? (?:est(?:andar)?|tipica|padrao)|dev(?:iazione)? st(?:andard)?"
)
_STATISTIC = (
    rf"{MEAN}|{STANDARD_DEVIATION}|median[ae]?|min|max|m[ai][nx]im(?:um|o)|range|spread|sum|summe"
    r"|total|gesamt|overall|spannweite|sigma|dev|deviation|abweichung|rsd|cv|variance|varianz|mad"
    r"|made|n?iqr|quartile|diff|difference|delta|δ|bias|consensus|konsens(?:wert)?|assigned"
    r"|reference|ref|referenz(?:wert)?|referencia|sollwert|target|nominal|certified|kcrv|score|zeta"
    r"|sem|repeatability|reproducibility|limits?|ci|x ?pt"
)
_QUALIFIER = (
    r"of|all|the|from|to|labs?|laboratories|participants|results|samples?|spots?|grand|robust"
    r"|weighted|arithmetic|standard|st|values?|reflectance|rel|relative|abs|pt|s|p|z|en|between"
    r"|within|error|upper|lower|general|group|95|de|valor|valeur|gewichteter|ponderada"
)
SUMMARY = (
    r"(?!(?:\S+ ){12})"  # the ways to match a longer text grow exponentially
    rf"(?:(?:{_QUALIFIER}) )*(?:{_STATISTIC})(?: (?:{_STATISTIC}|{_QUALIFIER}))*"
    r"(?: (?:without|excl\w*|except|ohne|sin|sans|w o) .+| n \d+)?"
    r"|standard error|en|(?:z|en) (?:scores|numbers?)|deviations|differences"
    r"|all(?: labs| laboratories| participants)?|(?:true|accepted) value|coefficient of variation"
)
