"""Neighbour-joining trees."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Tree:
    """Nodes are numbered tips first, then each after its children. The last is a nominal root."""

    tips: tuple[str, ...]
    children: tuple[tuple[int, ...], ...]
    lengths: tuple[float, ...]
    """Of the branch that leads to each node."""

    def newick(self) -> str:
        texts = [
            tip if re.fullmatch(r"[A-Za-z0-9.-]+", tip) else "'" + tip.replace("'", "''") + "'"
            for tip in self.tips
        ]
        for below in self.children[len(self.tips) :]:
            texts.append(f"({','.join(f'{texts[i]}:{self.lengths[i]:.6g}' for i in below)})")
        return f"{texts[-1]};"

    def layout(self) -> tuple[list[float], list[float]]:
        """Each node's distance from the root, and its row when the tips are listed."""
        depth, row = [0.0] * len(self.lengths), [0.0] * len(self.lengths)
        waiting, listed = [len(depth) - 1], 0
        while waiting:
            node = waiting.pop()
            if not self.children[node]:
                row[node], listed = listed, listed + 1
            for child in reversed(self.children[node]):
                depth[child] = depth[node] + self.lengths[child]
                waiting.append(child)
        for node, below in enumerate(self.children):
            if below:
                row[node] = (row[below[0]] + row[below[-1]]) / 2
        return depth, row


def neighbour_joining(tips: Sequence[str], distances: NDArray[np.float64]) -> Tree:
    """Join the pair with the least (n - 2) d_ij - sum d_i - sum d_j (Saitou and Nei 1987)."""
    if len(tips) < 2:
        raise ValueError("It needs two populations.")
    if len(unknown := np.argwhere(np.isnan(distances))):
        raise ValueError(f"{tips[unknown[0, 0]]} and {tips[unknown[0, 1]]} share no locus.")
    d, nodes = distances.astype(float), list(range(len(tips)))
    children: list[tuple[int, ...]] = [()] * len(tips)
    lengths = [0.0] * len(tips)
    while (n := len(nodes)) > 3:
        sums = d.sum(axis=1)
        criterion = (n - 2) * d - sums - sums[:, None]
        np.fill_diagonal(criterion, np.inf)
        i, j = divmod(int(criterion.argmin()), n)
        lengths[nodes[i]] = float(d[i, j] + (sums[i] - sums[j]) / (n - 2)) / 2
        lengths[nodes[j]] = float(d[i, j]) - lengths[nodes[i]]
        children.append((nodes[i], nodes[j]))
        lengths.append(0.0)
        d[i] = d[:, i] = (d[i] + d[j] - d[i, j]) / 2
        nodes[i] = len(children) - 1
        del nodes[j]
        d = np.delete(np.delete(d, j, 0), j, 1)
    for node, length in zip(nodes, d.sum(axis=1) - d.sum() / 4, strict=True):
        lengths[node] = float(length)
    return Tree(tuple(tips), (*children, tuple(nodes)), (*lengths, 0.0))
