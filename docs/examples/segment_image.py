"""Segment a photograph, and save the picture: python segment_image.py [OUT.png]"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from skimage import color, data, filters, segmentation

import lacut

# Each offset, and the colour distance at which its two pixels are as likely apart as together.
NEUTRAL_DISTANCES = {
    (0, 1): 2.5, (1, 0): 2.5,
    (0, 4): 9, (4, 0): 9, (3, 3): 9, (3, -3): 9,
    (0, 12): 17, (12, 0): 17, (9, 9): 17, (9, -9): 17,
    (0, 30): 26, (30, 0): 26,
}  # fmt: skip

image = data.coffee()  # by Rachel Michetti, CC0
lab = filters.gaussian(color.rgb2lab(image), sigma=1.5, channel_axis=-1)
affinities = []
for offset, neutral in NEUTRAL_DISTANCES.items():
    distance = np.linalg.norm(lab - np.roll(lab, np.negative(offset), (0, 1)), axis=-1)
    affinities.append(1 / (1 + np.exp(np.minimum(2 * (distance / neutral - 1), 3))))

# Pixels on an edge resemble neither side, and form specks, which their neighbours absorb.
regions = lacut.segment(affinities, list(NEUTRAL_DISTANCES), lifted=True, min_size=150)

means = color.label2rgb(regions, image, kind="avg", bg_label=-1) / 255
picture = np.hstack([image / 255, segmentation.mark_boundaries(means, regions, color=(1, 1, 1))])
plt.imsave(sys.argv[1] if len(sys.argv) > 1 else "segments.png", picture.clip(0, 1))
print(f"{len(np.unique(regions))} regions")
