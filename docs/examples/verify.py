"""Checks a certificate of lacut in exact arithmetic, and prints the lower bound that it proves.

Usage: python verify.py FILE PROOF, for a plain problem in MULTICUT text. Both may be gzipped.
"""

import gzip
import math
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path


def lines_of(path: str) -> list[list[str]]:
    data = Path(path).read_bytes()
    text = (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode("utf-8-sig")
    return [line.split() for line in text.rstrip().splitlines()]


class Sets(dict[int, int]):
    def find(self, node: int) -> int:
        while (parent := self.get(node, node)) != node:
            self[node] = self.get(parent, parent)
            node = parent
        return node

    def join(self, u: int, v: int) -> None:
        self[self.find(u)] = self.find(v)

    def pair(self, u: int, v: int) -> frozenset[int]:
        return frozenset((self.find(u), self.find(v)))


class Proof:
    def __init__(self, path: str) -> None:
        self.lines, self.line = [*lines_of(path), []], 0

    def require(self, condition: object, cause: str) -> None:
        if not condition:
            sys.exit(f"line {self.line}: {cause}")

    def take(self, *words: str) -> list[str] | None:
        """The next line, if it starts with these words."""
        if self.line == len(self.lines) or self.lines[self.line][: len(words)] != list(words):
            return None
        self.line += 1
        return self.lines[self.line - 1]

    def need(self, *words: str) -> list[str]:
        found = self.take(*words)
        self.require(found, f"a line `{' '.join(words) or 'of numbers'}` must follow")
        return found or []


def lower_bound(edges: list[tuple[int, int, float]], nodes: int, proof: Proof) -> Fraction:
    proof.need("lacut", "certificate", "1")
    proof.require(int(proof.need("nodes")[1]) == nodes, f"the graph has {nodes} nodes")
    exponent = int(proof.need("scale")[1].removeprefix("2^"))
    proof.require(abs(exponent) <= 1000, "the scale is out of range")
    scale = Fraction(2) ** exponent
    hard = float(line[1]) if (line := proof.take("hard")) else math.inf
    proof.require(hard > 0, "the threshold must be positive")

    def steps(c: float) -> int:
        is_paid = 0 < abs(c) < hard
        return max(round(abs(Fraction(c)) * scale), 1) * (1 if c > 0 else -1) if is_paid else 0

    rounded, groups = [(u, v, c, steps(c)) for u, v, c in edges], Sets()

    def links() -> tuple[Counter[frozenset[int]], set[frozenset[int]]]:
        """The steps between two groups, and the pairs of groups that cannot link."""
        costs: Counter[frozenset[int]] = Counter()
        for u, v, _, whole in rounded:
            if len(pair := groups.pair(u, v)) == 2:
                costs[pair] += whole
        return costs, {groups.pair(u, v) for u, v, c in edges if c <= -hard}

    def groups_of(words: list[str]) -> list[int]:
        found = [groups.find(int(word)) for word in words if 0 <= int(word) < nodes]
        proof.require(len(set(found)) == len(words), "a node is unknown, or two are joined")
        return found

    if proof.take("must-link"):
        for u, v, _ in (edge for edge in edges if edge[2] >= hard):
            groups.join(u, v)
    while line := proof.take("dominant"):
        (costs, apart), weights, moves = links(), Counter[int](), dict[int, int]()
        held = {group for pair in apart for group in pair}
        for pair, cost in costs.items():
            weights.update(dict.fromkeys(pair, abs(cost)))
        for _ in range(int(line[1])):
            u, v = groups_of(proof.need())
            proof.require(u not in held and u not in moves, "this node cannot move")
            proof.require(2 * costs[groups.pair(u, v)] >= weights[u], "this edge does not dominate")
            moves[u] = v
        for u, v in moves.items():
            groups.join(u, v)

    (costs, apart), components, least = links(), Sets(), Counter[int]()
    left = costs.copy()
    for pair in (pair for pair, cost in costs.items() if cost > 0 and pair not in apart):
        components.join(*pair)
    for _ in range(int(proof.need("triangles")[1])):
        words = proof.need()
        (u, v, w), (a, b, c) = groups_of(words[:3]), map(int, words[3:])
        for pair, multiplier in ((u, v), a), ((u, w), b), ((v, w), c):
            left[frozenset(pair)] -= multiplier
            components.join(*pair)
        least[u] += min(0, a + b, a + c, b + c, a + b + c)
    for pair, cost in left.items():
        least[min(pair)] += cost if pair in apart else min(cost, 0)

    parts, by_components = Counter[int](), proof.take("round", "components")
    for group, value in least.items():
        parts[components.find(group) if by_components else 0] += value
    bound = sum(parts.values()) / scale
    if by_components or proof.take("round", "total"):
        proof.require(all(cost % scale == 0 for cost in costs.values()), "a cost is not whole")
        bound = Fraction(sum(math.ceil(part / scale) for part in parts.values()))
    proof.need("end")

    finite = [(Fraction(c), whole) for _, _, c, whole in rounded if math.isfinite(c)]
    bound += sum(min(c - whole / scale, 0) for c, whole in finite)
    if hard < math.inf:
        bound = min(bound, Fraction(hard) + sum(min(c, 0) for c, _ in finite))
    return bound


def main(graph_path: str, proof_path: str) -> None:
    title, *rows = [row for row in lines_of(graph_path) if row and row[0][0] not in "#%"]
    if title != ["MULTICUT"] or any(len(row) != 3 for row in rows):
        sys.exit(f"{graph_path} is no plain problem in MULTICUT text")
    node = {name: i for i, name in enumerate(sorted({int(n) for row in rows for n in row[:2]}))}
    edges = [(node[int(u)], node[int(v)], float(c)) for u, v, c in rows if int(u) != int(v)]
    proof = Proof(proof_path)
    try:
        bound = lower_bound(edges, len(node), proof)
    except (ValueError, IndexError) as error:
        sys.exit(f"line {proof.line}: {error}")
    print(math.nextafter(float(bound), -math.inf) if float(bound) > bound else float(bound))


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
