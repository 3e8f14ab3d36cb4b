# A section of rectangular parts and bars. Subclasses say how the parts are integrated.

from ...materials.curves cimport Table
from .section cimport SECTION_EVENTS, Response, Section


cdef struct Part:
    const Table* material
    double centre, half_depth, width, per_depth
    double per_cracking, per_yield, per_capacity, per_crushing, per_core      # 1 / strain of each event; 0 for none
    double per_last[2]      # the same for the curve's last point, in compression and in tension


cdef struct Bar:
    const Table* material
    double at, area
    double per_yield, per_last, per_fracture    # 1 / strain at yield, at the curve's last point and at fracture
    double prestrain                # above 0 for strand
    double debonded                 # the share of a crack's opening that it is spared, by stretching further in
    double slenderness              # (L / d) sqrt(fy / 100 MPa) between its ties; 0 unless it buckles and wears


cdef extern from "bars.h" nogil:
    const double NECKING

    ctypedef struct BilinearBars:
        double at[4]
        double area[4]
        double modulus[4]
        double per_modulus[4]
        double hardening[4]
        double reserve[4]           # how far the stress can be from the hardening line through the origin
        double per_fracture[4]

    void follow_bilinear(const BilinearBars*, int, double, double, const double* old, double* trial, double* totals)


cdef enum:
    # The head of the history. The bars' histories follow, and then the subclass's.
    LOST_DEPTH = 0      # the greatest ratio so far of the cracked depth to the compressed depth
    YIELDED = 1         # 0 until a bar has left its elastic range
    SHAPED_HISTORY = 2


cdef class ShapedSection(Section):
    cdef object owners
    cdef Part* parts
    cdef Bar* bars
    cdef int part_count, bar_count
    cdef double bottom, top             # the section's edges
    cdef double lowest_bar, highest_bar
    cdef double elastic_strain          # within it, every bar is elastic
    cdef double bar_stiffness[3]        # the sums of E A, E A y and E A y^2
    cdef double squash_strain           # at which the first material reaches its strength in compression
    cdef double stretch_strain          # at which the last part yields in tension; infinite if one cracks instead
    cdef double cracking_strain         # the greatest of any part; infinite if one cannot crack
    cdef double shear_per_depth         # G t; 0 where shear_flexibility holds instead
    cdef double cracked_shear           # how many times faster than G c t the shear stiffness is lost
    cdef bint is_cyclic                 # its bars have the Bauschinger effect
    cdef int bar_history                # the size of each one's
    cdef const double* no_history
    cdef BilinearBars* bilinear         # the same bars in fours, if they all are that; otherwise NULL
    cdef double margin_rates[<int> SECTION_EVENTS]  # the most that each margin changes, per unit of strain


cdef inline void add_resultants(
    Response* out, double at, double force, double moment, double k0, double k1, double k2
) noexcept nogil:
    # Adds the integrals of stress times 1 and y, and of modulus times 1, y and y^2, with y from `at`.
    out.force[0] += force
    out.force[1] -= moment + at * force
    out.tangent[0] += k0
    out.tangent[1] -= k1 + at * k0
    out.tangent[2] = out.tangent[1]
    out.tangent[3] += k2 + at * (2 * k1 + at * k0)
