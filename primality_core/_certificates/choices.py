"""What `prove` and `dumps` can be asked for. The command reads this without loading them."""

METHODS = ("auto", "pratt", "n-1", "n+1", "ecpp")
FORMATS = ("json", "mpu", "pari", "pratt", "primo")
