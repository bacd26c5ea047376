"""What a report may use without defining it, in the two columns of the symbols page."""

SYMBOLS = (
    {
        "Weights and measures": (
            ("centimeter", "cm"),
            ("gram", "g"),
            ("hectare", "ha"),
            ("kilogram", "kg"),
            ("kilometer", "km"),
            ("meter", "m"),
            ("millimeter", "mm"),
        ),
        "Time and temperature": (("day", "d"), ("degrees Celsius", "°C"), ("hour", "h")),
        "Fisheries": (
            ("age, sex, and length", "ASL"),
            ("biological escapement goal", "BEG"),
            ("catch per unit effort", "CPUE"),
            ("maximum sustained yield", "MSY"),
            ("mid eye to tail fork", "METF"),
            ("sustainable escapement goal", "SEG"),
        ),
    },
    {
        "Mathematics and statistics": (
            ("coefficient of variation", "CV"),
            ("confidence interval", "CI"),
            ("degrees of freedom", "df"),
            ("effective sample size", "ESS"),
            ("greater than", ">"),
            ("less than", "<"),
            ("logarithm (natural)", "ln"),
            ("Markov chain Monte Carlo", "MCMC"),
            ("not available", "–"),
            ("percent", "%"),
            ("probability", "P"),
            ("sample size", "n"),
            ("standard deviation", "SD"),
            ("standard error", "SE"),
            ("variance", "var"),
        ),
        "General": (("and others", "et al."), ("for example", "e.g."), ("that is", "i.e.")),
    },
)
