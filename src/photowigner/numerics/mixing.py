"""Acceleration of a fixed-point iteration x = g(x)."""

from collections import deque

import numpy as np

from photowigner.numerics.arrays import Array


class AndersonMixer:
    """Call it with g of what it last returned, and it returns the next x to try."""

    def __init__(self, fraction: float, memory: int = 8) -> None:
        self.fraction = fraction
        self.last: Array | None = None
        self.history: deque[tuple[Array, Array]] = deque(maxlen=memory)

    def __call__(self, image: Array) -> Array:
        if self.last is not None:
            self.history.append((self.last.ravel(), (image - self.last).ravel()))
            tried, residuals = map(np.array, zip(*self.history, strict=True))
            steps = tried + self.fraction * residuals
            weights = np.linalg.lstsq((residuals[:-1] - residuals[-1]).T, -residuals[-1])[0]
            image = (steps[-1] + weights @ (steps[:-1] - steps[-1])).reshape(image.shape)
        self.last = image
        return image
