"""A verifier of Primo's format 4, and converters from it. They share no code with the package."""

import configparser

import gmpy2
import sympy

from tests.certificates.test_other_programs import pari


def parsed(text):
    """N, and each step's values."""
    ini = configparser.ConfigParser(allow_no_value=True, delimiters="=", interpolation=None)
    ini.optionxform = str
    ini.read_string(text)
    head = ini["PRIMO - Primality Certificate"]
    assert head["Format"] == "4"

    def numbers(title):
        return {key: int(value.replace("$", "0x"), 0) for key, value in ini[title].items()}

    return numbers("Candidate")["N"], [numbers(str(i + 1)) for i in range(int(head["TestCount"]))]


def links(text):
    """Each step's N, its values, and its R, which is 0 if S does not divide the order."""
    n, steps = parsed(text)
    for step in steps:
        order = n + 1 - step.get("W", 0) if {"W", "Q"} & set(step) else n - 1
        r = order // step["S"] if step["S"] > 0 and order % step["S"] == 0 else 0
        yield n, step, r
        n = r


def _curve_question(n, step, r):
    t, j = step["T"], step.get("J")
    a, b = (step["A"], step["B"]) if j is None else (3 * j * (1728 - j), 2 * j * (1728 - j) ** 2)
    twist = (t**3 + a * t + b) % n
    in_range = 0 <= t < n and all(2 * abs(step.get(key, 0)) <= n for key in "JAB")
    if not (in_range and twist and step["W"] ** 2 < 4 * n and r > (gmpy2.iroot(n, 4)[0] + 2) ** 2):
        return "0"
    curve = f"ellinit([{a * twist**2}, {b * twist**3}], {n})"
    point = f"ellmul(e, [{t * twist}, {twist**2}] * Mod(1, {n}), {step['S']})"
    return f"iferr(my(e = {curve}, p = {point}); p != [0] && ellmul(e, p, {r}) == [0], error, 0)"


def _question(n, step, r):
    """For PARI: an expression that is 1 if the step holds."""
    s = step["S"]
    if not sympy.isprime(r) or n % 2 == 0:
        return "0"
    if "W" in step:
        return _curve_question(n, step, r)
    if s % 2:
        return "0"
    if "B" in step:
        b = step["B"]
        return f"{int(s < r and 1 < b < n and pow(b, n - 1, n) == 1 == gmpy2.gcd(pow(b, s, n) - 1, n))}"
    p, q = 2 if step["Q"] % 2 else 1, step["Q"]
    fits = 0 < q < n and (2 * r - 1) ** 2 > n and gmpy2.jacobi(q, n) == gmpy2.jacobi(p * p - 4 * q, n) == -1
    root = f"Mod(x * Mod(1, {n}), x^2 - {p} * x + {q})"
    return f"trace({root}^{s // 2}) != 0 && trace({root}^{(n + 1) // 2}) == 0" if fits else "0"


def verdicts(texts):
    questions = []
    for text in texts:
        chain = list(links(text))
        last = chain[-1][2] if chain else parsed(text)[0]
        ends_well = last < 2**64 and sympy.isprime(last)
        parts = [f"({_question(*link)})" for link in chain] if ends_well else ["0"]
        questions.append(" && ".join(["1", *parts]))
    return [answer == "1" for answer in pari("simplify", questions)]


def as_format_3(text):
    chain = list(links(text))
    lines = ["[PRIMO - Primality Certificate]", "Format=3", f"TestCount={len(chain) + 1}", ""]
    lines += ["[Candidate]", f"N$={parsed(text)[0]:X}", ""]
    for number, (_, step, r) in enumerate(chain, 1):
        kind = 4 if "J" in step else 3 if "A" in step else 2 if "Q" in step else 1
        values = {"S": step["S"], "R": r} | {key: x for key, x in step.items() if key != "W"}
        lines += [f"[{number}]", f"Type={kind}", *(f"{key}$={x:X}" for key, x in values.items()), ""]
    return "\n".join([*lines, f"[{len(chain) + 1}]", "Type=0", ""])


def as_mpu(text):
    """For a chain of curves."""
    lines = ["[MPU - Primality Certificate]", "Version 1.0", "", "Proof for:", f"N {parsed(text)[0]}", ""]
    for n, step, r in links(text):
        values = {"N": n, "S": step["S"], "R": r} | {key: x for key, x in step.items() if key != "W"}
        lines += [f"Type ECPP{3 + ('J' in step)}", *(f"{key} {x}" for key, x in values.items()), ""]
    return "\n".join(lines)
