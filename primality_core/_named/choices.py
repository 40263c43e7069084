"""The named tests, and what they can be asked for. The command reads this without loading them."""

AKS_VARIANTS = ("bernstein", "2004", "2002")

# The functions that give a Verdict on one number, and the keywords that set how.
TESTS = {
    "trial_division": (),
    "fermat": ("bases", "rounds", "rng"),
    "solovay_strassen": ("bases", "rounds", "rng"),
    "miller_rabin": ("bases", "rounds", "rng"),
    "density_test": ("rounds", "rng"),
    "agrawal_biswas": ("rounds", "rng"),
    "miller": (),
    "strong_lucas": (),
    "bpsw": (),
    "lucas": (),
    "lucas_lehmer": (),
    "proth": (),
    "aks": ("variant",),
}
