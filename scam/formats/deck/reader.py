"""Reads the input deck of the 1991 program (Leiva and Klingner, 1991, B.7). docs/scam1991.md has the rules."""

from typing import Any

from scam.formats.deck.records import JUST_BELOW_ZERO, Item, Records, refusal
from scam.formats.documents import DeckDocument
from scam.limits import MAX_ENTRIES, MAX_POINTS
from scam.model.frame import DIRECTIONS
from scam.model.settings import LISTINGS

RIGID = 1e15
LOAD_KEYS = ("fx", "fy", "moment")
_FLAG = (0, 1)
# A deck that sets no end is pushed to this drift, or this many steps, unless it collapses first.
_OPEN_DRIFT, _OPEN_STEPS = 0.2, 100_000


def parse_deck(text: str) -> DeckDocument:
    """Plain data in kip-in, for Model.from_dict."""
    return _Reader(text).document


class _Reader:
    def __init__(self, text: str) -> None:
        self.records = Records(text)
        self.data: dict[str, Any] = {"title": self.records.title("the title", first=True), "units": "kip-in"}
        self.data |= {key: {} for key in ("sections", "nodes", "supports", "members")}
        self.data["loads"] = {"gravity": {}, "lateral": {}}
        self.document = DeckDocument(self.data)

        nodes, members, supports, hinged, flexural, axial, loaded, dof, step, others, ranges = self.control()
        flags = ("NCDGEN", "NCDJE", "NCDMC", "NCD1", "NCD2", "NCD3")
        printed = self.records.read("the print flags", [Item(name, _FLAG) for name in flags])
        listing = [name for name, flag in zip(LISTINGS, printed, strict=True) if flag]
        self.data["options"] = {"element": "scam1991", "listing": listing}
        points = int(self.records.read("the curve sizes", [Item("NPTMAX", (min(flexural, 1), MAX_POINTS))])[0])
        counts = [self.numbered("section", i, Item("NCURV", (1, MAX_POINTS))) for i in range(1, flexural + 1)]
        self.nodes(nodes, supports)
        elements = [self.element(i, nodes, flexural, axial) for i in range(1, members + 1)]
        self.hinges(hinged, members)
        self.push(dof, step, ranges)
        self.pattern(dof, others, nodes)
        curves = [self.flexural(i, int(count[0]), points) for i, count in enumerate(counts, 1)]
        axials = [self.axial(i) for i in range(1, axial + 1)]
        if loaded:
            self.gravity(nodes)
        self.records.finish()
        for number, values in enumerate(elements, 1):
            self.data["members"][str(number)]["section"] = self.section(number, values, curves, axials)

    def mark(self, *path: str | int) -> None:
        self.document.lines[path] = self.records.line

    def control(self) -> tuple[Any, ...]:
        counts = [Item("NJ", (2, MAX_ENTRIES)), Item("NE", (1, MAX_ENTRIES))]
        counts += [Item(name, (0, MAX_ENTRIES)) for name in ("NSP", "NHEL", "NSEC", "NAXSEC")]
        rest = [Item("NCODL", _FLAG), Item("NSPDOF", (1, 3 * MAX_ENTRIES)), Item("SPDIS1")]
        rest += [Item("NPREL", (0, 3 * MAX_ENTRIES)), Item("NRSPD", (1, MAX_ENTRIES))]
        values = self.records.read("the control data", counts + rest)
        for key in ("pushover", "supports"):
            self.mark(key)
        if values[7] > 3 * values[0]:
            raise refusal(self.records.line, f"NSPDOF must be at most 3 NJ = {3 * values[0]:g}, not {values[7]:g}.")
        if values[8] == 0:
            raise refusal(self.records.line, "SPDIS1, the displacement step, must not be 0.")
        return tuple(value if i == 8 else int(value) for i, value in enumerate(values))

    def numbered(self, kind: str, number: int, *items: Item) -> list[float]:
        return self.records.read(f"{kind} {number}", [Item("the number", (number, number)), *items])[1:]

    def once(self, name: str, taken: Any, what: str) -> str:
        if name in taken:
            raise refusal(self.records.line, f"{what} is listed twice.")
        return name

    def nodes(self, count: int, supports: int) -> None:
        for number in range(1, count + 1):
            self.data["nodes"][str(number)] = self.records.read(f"node {number}", [Item("X"), Item("Y")])
            self.mark("nodes", str(number))
        items = [Item("NJOSP", (1, count)), *(Item(name, above=JUST_BELOW_ZERO) for name in ("KX", "KY", "KG"))]
        for number in range(1, supports + 1):
            node, *springs = self.records.read(f"support {number}", items)
            name = self.once(str(int(node)), self.data["supports"], f"the support at node {node:g}")
            restraints = ["fixed" if spring >= RIGID else spring or "free" for spring in springs]
            self.data["supports"][name] = dict(zip(DIRECTIONS, restraints, strict=True))

    def element(self, number: int, nodes: int, flexural: int, axial: int) -> list[float]:
        items = [
            Item("N1", (1, nodes)),
            Item("N2", (1, nodes)),
            *(Item(n, above=JUST_BELOW_ZERO) for n in ("A", "AV", "I", "TW")),
        ]
        items += [
            Item("E", above=0),
            Item("SNU", above=-1),
            Item("D1", above=JUST_BELOW_ZERO),
            Item("D2", above=JUST_BELOW_ZERO),
        ]
        items += [
            Item("NSCOD", (0, MAX_ENTRIES)),
            Item("NSAXCOD", (0, MAX_ENTRIES)),
            Item("the inelastic flag", _FLAG),
        ]
        values = self.records.read(f"element {number}", items)
        self.mark("members", str(number))
        needed = {"A": values[2], "AV": values[3], "I": values[4]}
        if values[12]:
            needed = {"TW": values[5]}
            for name, value, count in (("NSCOD", values[10], flexural), ("NSAXCOD", values[11], axial)):
                if not 1 <= value <= count:
                    message = f"{name} of element {number} is {value:g}, but the deck has {count} such sections."
                    raise refusal(self.records.line, message)
        for name, value in needed.items():
            if not value:
                raise refusal(self.records.line, f"{name} of element {number} must be above 0.")
        member = self.data["members"][str(number)] = {"from": str(int(values[0])), "to": str(int(values[1]))}
        if any(values[8:10]):
            member["rigid_ends"] = values[8:10]  # type: ignore[assignment]
        return values

    def hinges(self, count: int, members: int) -> None:
        for number in range(1, count + 1):
            element, code = self.records.read(f"hinge {number}", [Item("NJHEL", (1, members)), Item("NJOHEL", (1, 3))])
            member = self.data["members"][str(int(element))]
            key = self.once("hinges", member, f"hinged element {element:g}")
            member[key] = [end for bit, end in ((1, "from"), (2, "to")) if int(code) & bit]

    def push(self, dof: int, step: float, count: int) -> None:
        ranges: list[dict[str, float]] = []
        for number in range(1, count + 1 if count > 1 else 0):
            factor, limit = self.records.read(f"displacement range {number}", [Item("FACSPD", above=0), Item("LIMSPD")])
            self.mark("pushover", "step")
            if abs(limit) <= (ranges[-1]["until"] if ranges else 0) or limit < 0 < step:
                message = f"LIMSPD of displacement range {number} must lie further on, in the direction of SPDIS1."
                raise refusal(self.records.line, message)
            if ranges and ranges[-1]["size"] == abs(step) * factor:
                ranges.pop()
            ranges.append({"size": abs(step) * factor, "until": abs(limit)})
        if ranges:
            end = ranges[-1].pop("until")
        else:
            size = max(max(values) - min(values) for values in zip(*self.data["nodes"].values(), strict=True))
            end = min(_OPEN_DRIFT * (size if dof % 3 else 1), _OPEN_STEPS * abs(step))
            ranges, self.document.open_ended = [{"size": abs(step)}], True
        self.data["pushover"] = {
            "control": str((dof + 2) // 3),
            "dof": DIRECTIONS[(dof - 1) % 3],
            "to": end if step > 0 else -end,
            "step": ranges if len(ranges) > 1 else ranges[0]["size"],
        }

    def pattern(self, control: int, count: int, nodes: int) -> None:
        # The report says both to give NPREL lines and to omit them when NPREL is 1. A title follows them.
        if count == 1 and len(self.records.upcoming()) != 2:
            count = 0
        ratios: dict[str, float] = {}
        for number in range(1, count + 1):
            dof, ratio = self.records.read(f"lateral load {number}", [Item("NNPREL", (1, 3 * nodes)), Item("PREL")])
            if dof == control and ratio != 1:
                raise refusal(self.records.line, f"PREL must be 1 at the controlling degree of freedom, not {ratio:g}.")
            ratios[self.once(str(int(dof)), ratios, f"degree of freedom {dof:g}")] = ratio
        for name, ratio in ({str(control): 1.0} | ratios).items():
            node, direction = divmod(int(name) - 1, 3)
            self.data["loads"]["lateral"].setdefault(str(node + 1), {})[LOAD_KEYS[direction]] = ratio

    def rising(self, what: str, count: int, items: list[Item], x: int) -> list[list[float]]:
        """Points whose item `x` increases, and whose first two items share their sign."""
        points: list[list[float]] = []
        for number in range(1, count + 1):
            point = self.records.read(f"point {number} of {what}", items)
            if points and point[x] <= points[-1][x]:
                raise refusal(self.records.line, f"{items[x].name} of point {number} of {what} must exceed the last.")
            if point[0] * point[1] < 0 or (point[1 - x] and not point[x]):
                message = f"{items[1 - x].name} of point {number} of {what} must have the sign of {items[x].name}."
                raise refusal(self.records.line, message)
            if len(point) == 3 and point[x] and not point[2]:
                raise refusal(self.records.line, f"CNUPT of point {number} of {what} must be above 0.")
            points.append(point)
        return points

    def flexural(self, number: int, count: int, size: int) -> tuple[str, int, list[dict[str, Any]]]:
        title = self.records.title(f"the title of section {number}")
        line = self.records.line
        self.numbered("section", number)
        curves: list[dict[str, Any]] = []
        for place in range(1, count + 1):
            what = f"curve {place} of section {number}"
            (load,) = self.records.read(what, [Item("LOAD")])
            if curves and load >= curves[-1]["compression"]:
                raise refusal(self.records.line, f"LOAD of {what} must be below the last: start from the highest.")
            points = self.rising(
                what, size, [Item(name, above=JUST_BELOW_ZERO) for name in ("MOMPT", "PHIPT", "CNUPT")], 1
            )
            curves.append({"compression": load, "points": [[x, y, c] if c else [x, y] for y, x, c in points]})
        return title, line, curves

    def axial(self, number: int) -> tuple[int, list[list[float]]]:
        self.records.title(f"the title of axial section {number}")
        self.numbered("axial section", number)
        return self.records.line, self.rising(f"axial section {number}", 4, [Item("AXDPT"), Item("AXFPT")], 0)

    def gravity(self, nodes: int) -> None:
        (count,) = self.records.read("the initial loads", [Item("the count", (0, MAX_ENTRIES))])
        items = [Item("the node", (1, nodes)), Item("PX"), Item("PY"), Item("M")]
        for number in range(1, int(count) + 1):
            node, *forces = self.records.read(f"initial load {number}", items)
            load = self.data["loads"]["gravity"].setdefault(str(int(node)), dict.fromkeys(LOAD_KEYS, 0.0))
            for key, force in zip(LOAD_KEYS, forces, strict=True):
                load[key] += force

    def section(self, element: int, values: list[float], curves: list[Any], axials: list[Any]) -> str:
        """The name of this element's section. Elements that agree in everything share one."""
        area, shear_area, inertia, width, modulus, poisson = values[2:8]
        shear_modulus = modulus / (2 * (1 + poisson))
        lines = {(): self.document.lines["members", str(element)]}
        section: dict[str, Any]
        if values[12]:
            title, curves_line, table = curves[int(values[10]) - 1]
            axial_line, axial = axials[int(values[11]) - 1]
            lines |= {("curves",): curves_line, ("axial",): axial_line}  # type: ignore[dict-item]
            title = title or f"section {values[10]:g}"
            section = {"type": "table", "axial": axial, "curves": table}
            shear = {"modulus": shear_modulus, "width": width}
        else:
            title, section = "elastic", {"type": "elastic", "modulus": modulus, "area": area, "inertia": inertia}
            shear, width = {"stiffness": shear_modulus * shear_area}, shear_area
        section["shear"] = "rigid" if width >= RIGID else shear
        name, number = str(title), 1
        while self.data["sections"].setdefault(name, section) != section:
            number += 1
            name = f"{title} ({number})"
        for path, line in lines.items():
            self.document.lines.setdefault(("sections", name, *path), line)
        return name
