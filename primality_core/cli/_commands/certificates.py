"""`primality prove` and `primality verify`"""

from argparse import ArgumentParser, Namespace
from itertools import chain, islice

import primality_core as pc
from primality_core._certificates.choices import FORMATS, METHODS
from primality_core._integers import describe, to_decimal
from primality_core.cli._commands.command import Command, add_threads, number
from primality_core.cli._commands.evidence import record_of
from primality_core.cli._console import ERROR, NO, YES, Console, cause_of, json_line
from primality_core.cli._reading import add_number_options, read_numbers


def _add_prove_options(parser: ArgumentParser) -> None:
    add_number_options(parser)
    parser.add_argument(
        "--method",
        choices=METHODS,
        help="by default the cheapest whose proof the format can hold",
    )
    parser.add_argument("--format", choices=FORMATS, default="json", help="default: json")
    add_threads(parser)


def _method_for(n: int, format: str, console: Console) -> str:
    from primality_core._certificates import n_plus_1

    if format == "json" and n_plus_1.is_easy(n, console.watch):
        return "n+1"
    return {"pari": "ecpp", "pratt": "pratt", "primo": "ecpp"}.get(format, "auto")


def _run_prove(options: Namespace, console: Console) -> int:
    import json

    if console.json and options.format != "json":
        raise ValueError(f"--json and --format {options.format} exclude each other")
    numbers = [int(n) for n in islice(chain.from_iterable(read_numbers(options, console)), 2)]
    if console.has_complained:
        return ERROR
    if len(numbers) != 1:
        raise ValueError(
            f"a certificate is for one number, and the input has {'more' if numbers else 'none'}"
        )
    method = options.method or _method_for(numbers[0], options.format, console)
    try:
        text = pc.prove(numbers[0], method=method, threads=options.threads, **console.watched).dumps(
            options.format
        )
    except pc.NotPrimeError as error:
        console.remark(str(error))
        if console.json:
            console.answer("", record_of(error.verdict))
        console.output.close()
        return NO
    console.write(f"{json_line(json.loads(text)) if console.json else text.rstrip()}\n")
    return YES


def _add_verify_options(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="*", metavar="FILE", help="with none, standard input is read")
    parser.add_argument("-n", "--number", type=number, metavar="N", help="also require that the proof is N's")
    parser.add_argument("-q", "--quiet", action="store_true", help="print nothing")
    add_threads(parser)


def _load(path: str | None, wanted: int | None, console: Console) -> "pc.Certificate":
    from primality_core._certificates.formats.limits import MOST_CHARACTERS

    with console.open(path, "a certificate") as stream:
        try:
            return pc.Certificate._read(stream.read_fully(MOST_CHARACTERS + 1), console.watch, wanted)
        except ValueError as error:
            raise ValueError(f"{stream.name}: {error}") from None


def _flaw(certificate: "pc.Certificate", options: Namespace, console: Console) -> str | None:
    if (wanted := options.number) is not None and wanted != certificate.n:
        return f"the certificate is not for {describe(wanted)}"
    try:
        certificate.check(threads=options.threads, **console.watched)
    except ValueError as error:
        return str(error)
    return None


def _run_verify(options: Namespace, console: Console) -> int:
    status = YES
    for path in options.paths or [None]:
        try:
            certificate = _load(path, options.number, console)
        except pc.TimedOut:  # an OSError, which must end the whole command
            raise
        except (OSError, ValueError) as error:
            console.complain(cause_of(error))
            continue
        n, flaw = to_decimal(certificate.n), _flaw(certificate, options, console)
        status = NO if flaw else status
        if not options.quiet:
            line = f"{n}: not proven: {flaw}" if flaw else f"{n}: prime"
            console.answer(line, {"n": n, "valid": not flaw, "flaw": flaw, "file": path})
    return status


PROVE = Command(
    "prove",
    "write a certificate that a number is prime",
    "Prints a proof that `primality verify` and other programs can check. For a number\n"
    "that is not prime, the witness goes to standard error, and the status is 1.",
    ("primality prove 10^50+151 --output proof.json", "primality prove 2^127-1 --format pari"),
    _add_prove_options,
    _run_prove,
)
VERIFY = Command(
    "verify",
    "check certificates",
    "Checks certificates from `primality prove`, Primo, PARI, CM or Math::Prime::Util. The\n"
    "status is 1 if one does not prove its number prime, and 2 if one cannot be read.",
    ("primality verify proof.json --number 10^50+151", "primality prove 2^89-1 | primality verify"),
    _add_verify_options,
    _run_verify,
)
