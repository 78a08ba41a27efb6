"""Inverse kinematics: how far is the hand of a three-joint arm from its target?

Reads the waist, shoulder and elbow angles in degrees, one pose a line, and answers with the
squared distance in square metres.
"""

import sys
from math import cos, dist, radians, sin

SHOULDER_HEIGHT, UPPER_ARM, FOREARM = 0.4, 0.5, 0.4
TARGET = (0.4, 0.3, 0.7)


def hand(waist: float, shoulder: float, elbow: float) -> tuple[float, float, float]:
    reach = UPPER_ARM * cos(shoulder) + FOREARM * cos(shoulder + elbow)
    lift = UPPER_ARM * sin(shoulder) + FOREARM * sin(shoulder + elbow)
    return reach * cos(waist), reach * sin(waist), SHOULDER_HEIGHT + lift


for line in sys.stdin:
    angles = [radians(float(word)) for word in line.split()]
    print(dist(hand(*angles), TARGET) ** 2, flush=True)
