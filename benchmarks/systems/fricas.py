"""FriCAS. It has no formula for a series and no infinite sums; its equations are guessed from terms.

Each script is one block, whose types the interpreter has resolved before the clock starts.
"""

import re

from ..notation import items, translate

COMMAND = ["fricas", "-nosman"]
_END = ')lisp (format t "<<~a>>~%" "end")'
SETUP = f"""
)set message prompt none
)set message type off
)set message autoload on
)set output algebra off
)set history off
)set stream calculate 0
)lisp (defun now () #+gcl (si::gettimeofday) #-gcl (/ (get-internal-real-time) 1d0 internal-time-units-per-second))
)lisp (defun |startClock| () (setf (get 'clock 'start) (now)))
)lisp (defun |stopClock| () (setf (get 'clock 'seconds) (- (now) (get 'clock 'start))))
)lisp (defun |report| (text) (format t "<<~,6f|~a>>~%" (get 'clock 'seconds) text))
{_END}
"""

_OVER_Q = "x := monomial(1, 1)$ULS(FRAC INT, 'x, 0); s := {f}"
_GENERAL = "s := laurent({f}, x = 0)::ULS(EXPR INT, x, 0)"
_LISTED = "; r := [coefficient(s, i) for i in 0..{count} - 1]"
_GUESSED = "; r := guessHolo([coefficient(s, i)::%s for i in 0..%d], homogeneous == true, indexName == 'k)"
CALLS = {
    "coefficients": [_OVER_Q + _LISTED, _GENERAL + _LISTED],
    "simple_de": [
        _OVER_Q + _GUESSED % ("FRAC INT", 59),
        _GENERAL + _GUESSED % ("FRAC INT", 59),
        _GENERAL + _GUESSED % ("FRAC POLY INT", 29),
    ],
    "guess": ["r := guessPRec({terms}, homogeneous == true)"],
}

_TO_FRICAS = {
    "pi": "%pi",
    "sqrt": "{0}**(1/2)",
    "besselj": "besselJ",
    "besseli": "besselI",
    "bessely": "besselY",
    "airyai": "airyAi",
    "laguerre": "laguerreL",
    "assoc_laguerre": "laguerreL",
    "legendre": "legendreP",
    "chebyshevt": "chebyshevT",
}


def script(call: str, case: dict) -> str:
    work = call.format(**{**case, "f": translate(case["f"], _TO_FRICAS).replace("**", "^")})
    result = "r" if case["job"] == "coefficients" else "getEq(r.1)$RECOP(INT, EXPR INT)"
    block = f"(startClock()$Lisp; {work}; stopClock()$Lisp; report(unparse(({result})::InputForm))$Lisp)"
    return f")clear properties x s r\n{block}\n{_END}"


def read(case: dict, text: str) -> list[str] | None:
    text = re.sub(r"::\w+(\((\w|\(\w*\))*\))?", "", text).replace("^", "**")
    if case["job"] == "coefficients":
        return items(text)
    if case["job"] == "guess":
        text = re.sub(r"f\(n(?:\+(\d+))?\)", lambda shift: f"F{shift[1] or 0}", text)
    else:
        text = re.sub(r"((?:D\()*)f\(x\)(?:,x\))*", lambda derivative: f"F{len(derivative[1]) // 2}", text)
    orders = range(max(map(int, re.findall(r"F(\d+)", text))) + 1)
    return [translate(text, {f"F{j}": str(int(i == j)) for j in orders}) for i in orders]
