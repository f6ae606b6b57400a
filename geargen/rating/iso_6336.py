"""The nominal root and contact stresses of ISO 6336 (2019), method B, with every load factor at 1."""

from math import cos, degrees, pi, radians, sqrt, tan

import numpy as np

from geargen.geometry.teeth.mesh import Mesh
from geargen.rating.geometry_factors import load_line, outer_single_contact, virtual_spur


def contact_stress(mesh: Mesh, torque: float, compliance: float) -> float:
    """σ_H0 at the pitch point. `compliance` is the sum of (1 - ν²) / E."""
    pinion = mesh.pinion
    alpha_w = mesh.working_pressure_angle
    e_a = mesh.contact_ratio
    e_b = min(mesh.overlap_ratio, 1)
    z_h2 = 2 * cos(pinion.base_helix_angle) / (cos(pinion.transverse_pressure_angle) ** 2 * tan(alpha_w))
    z_e2 = 1 / (pi * compliance)
    z_eps2 = (4 - e_a) / 3 * (1 - e_b) + e_b / e_a
    load = 1000 * torque / pinion.radius / (2 * pinion.radius * mesh.width) * (1 + mesh.wheel.sign / mesh.ratio)
    return sqrt(z_h2 * z_e2 * z_eps2 * load / cos(pinion.helix_angle))


def root_stress(mesh: Mesh, member: int, torque: float, width: float) -> float:
    """σ_F0 of member 0 or 1, at the 30° tangent to its fillet. `width` is its own."""
    tooth = (mesh.pinion, mesh.wheel)[member]
    m = tooth.module
    beta = abs(tooth.helix_angle)
    cos_b2 = cos(tooth.base_helix_angle) ** 2
    spur = virtual_spur(tooth, tooth.teeth / (cos_b2 * cos(beta)))
    angle, apex = load_line(spur, outer_single_contact(mesh, member, spur))
    fillet = spur.fillet(np.linspace(0, 1, 2000))
    steps = np.diff(fillet)
    slopes = np.arctan2(steps.imag, -steps.real)
    k = min(int(np.abs(slopes - radians(30 if tooth.sign > 0 else 60)).argmin()), len(steps) - 2)
    s_f = 2 * fillet[k].imag
    h_f = apex - fillet[k].real
    rho_f = abs(steps[k]) / abs(slopes[k + 1] - slopes[k])
    e_n = mesh.contact_ratio / cos_b2
    e_b = min(mesh.overlap_ratio, 1)
    f_eps = sqrt((1 - e_b) / (1 if e_n < 2 else 2) + e_b / e_n)
    y_f = 6 * h_f / m * cos(angle) / ((s_f / m) ** 2 * cos(tooth.pressure_angle)) * f_eps
    y_s = (1.2 + 0.13 * s_f / h_f) * (s_f / (2 * rho_f)) ** (1 / (1.21 + 2.3 * h_f / s_f))
    y_beta = (1 - e_b * min(degrees(beta), 30) / 120) / cos(min(beta, radians(30))) ** 3
    return float(
        1000 * torque / mesh.pinion.radius / (min(width, mesh.width + 2 * m * mesh.helices) * m) * y_f * y_s * y_beta
    )
