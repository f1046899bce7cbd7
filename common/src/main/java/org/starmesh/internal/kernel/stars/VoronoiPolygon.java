package org.starmesh.internal.kernel.stars;

import java.util.Arrays;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.BallSearch;
import org.starmesh.internal.base.neighbours.Neighbours;
import org.starmesh.internal.base.points.PointBlock;

/**
 * The part of a square in which no point is nearer than the <em>anchor</em> point: a slice of the anchor's Voronoi cell.
 * Each place in it is the centre of an empty sphere through the anchor, and on a side that sphere also passes through the
 * point that cut the side. So in a tangent plane each corner is a Delaunay triangle, and in the bisector plane of an
 * edge each side is one. Which sides exist is decided exactly. One object serves many polygons, on one thread.
 *
 * <p>Sides run counter-clockwise, and corner k joins side k to the next one.
 */
public final class VoronoiPolygon {
    /** What a side of the first square has in place of a point. */
    public static final int NONE = -1;

    /** The corners must fit the bits of a long. */
    private static final int MAX_SIDES = 63;

    /**
     * An outlier's polygon would be cut by much of a dense surface, with a search for each cut. It is given up after
     * this many.
     */
    private static final int MAX_SEARCHED_CUTS = 24;

    private static final int MAX_LINES = 4 + 2 * Neighbours.COUNT + MAX_SEARCHED_CUTS;

    /**
     * A line is a s + b t <= c. Its a and b are off by at most 16 ulps of its size L, the 1-norm of its 3D normal, and
     * its c, which is at most L S, by 32 ulps of L S. The test of a corner adds six products of one factor from each of
     * three lines, so it is off by less than 6 (16 + 16 + 32 + 5) ulps, or 5e-14, of S L L L.
     */
    private static final double RELATIVE_ERROR = 1e-13;

    /** Sides that meet at a smaller sine give a corner too uncertain for {@link #SEARCH_SLACK}. */
    private static final double MIN_CORNER_SINE = 1e-8;

    /** Spheres are searched this much wider than computed, so that rounding hides no point. */
    private static final double SEARCH_SLACK = 1 + 1e-5;

    private final Sites sites;
    private final PointBlock points;
    private final BallSearch balls;
    private final BallSearch.Visitor finder = this::consider;
    /** For each point, the serial of the last polygon that it cut. A point that is excluded has the greatest int. */
    private final int[] lastCut;

    private int serial;

    // By line. The corner at a line's end is (x / w, y / w).
    private final double[] a = new double[MAX_LINES];
    private final double[] b = new double[MAX_LINES];
    private final double[] c = new double[MAX_LINES];
    private final double[] x = new double[MAX_LINES];
    private final double[] y = new double[MAX_LINES];
    private final double[] w = new double[MAX_LINES];
    private final double[] lengths = new double[MAX_LINES];
    private final int[] cutters = new int[MAX_LINES];
    private final boolean[] proven = new boolean[MAX_LINES];
    private int lines;

    private int[] order = new int[MAX_SIDES + 1];
    private int[] spare = new int[MAX_SIDES + 1];
    private int sides;

    private final TangentFrame frame;
    private final Bisectors waiting;
    private double longest;
    private double height;

    /** All points nearer than this to the anchor have cut, or all that are nearer than this to the other end of the edge. */
    private double searched;

    private int deepest;
    private int searchedCuts;

    public VoronoiPolygon(Sites sites) {
        this.sites = sites;
        points = sites.points();
        balls = new BallSearch(sites.tree());
        lastCut = new int[points.size()];
        frame = new TangentFrame(sites);
        waiting = new Bisectors(points, frame);
        resetSerials();
    }

    private void resetSerials() {
        Arrays.setAll(lastCut, point -> sites.isExcluded(point) ? Integer.MAX_VALUE : 0);
        serial = 1;
    }

    /** Starts with a square around a point, in the plane with this unit normal. */
    public void inTangentPlane(int anchor, Vec normal, double halfSide) {
        frame.tangent(anchor, normal, halfSide);
        start();
    }

    /** Starts with a square around the middle of an edge, in the plane that is equally near to both ends. */
    public void acrossEdge(int anchor, int other, double halfSide) {
        frame.bisector(anchor, other, halfSide);
        start();
        lastCut[other] = serial;
    }

    private void start() {
        if (++serial == Integer.MAX_VALUE) {
            resetSerials();
        }
        lastCut[frame.anchor] = serial;
        double half = frame.halfSide;
        for (int side = 0; side < 4; side++) {
            a[side] = side == 0 ? half : side == 2 ? -half : 0;
            b[side] = side == 1 ? half : side == 3 ? -half : 0;
            c[side] = half * half;
            lengths[side] = half;
            cutters[side] = NONE;
            order[side] = side;
        }
        searchedCuts = 0;
        lines = 4;
        sides = 4;
        longest = 2 * half;
        height = Math.sqrt(frame.drop);
        searched = 0;
        for (int side = 0; side < 4; side++) {
            meet(side, (side + 1) & 3);
        }
    }

    /** Cuts by all listed neighbours of a point. */
    public void cutByNeighbours(int point) {
        int count = sites.neighbours().count();
        int[] lists = sites.neighbours().lists();
        int fresh = 0;
        for (int i = point * count; i < (point + 1) * count; i++) {
            int other = lists[i];
            waiting.put(fresh, other);
            fresh += (lastCut[other] - serial) >>> 31;
            lastCut[other] = Math.max(lastCut[other], serial);
        }
        waiting.draw(fresh);
        if (!(lines == 4 && frame.isTangent() && wrap(fresh, sites.neighbours().radius(point)))) {
            for (int i = 0; i < fresh; i++) {
                cut(i);
            }
        }
        searched = Math.max(searched, sites.neighbours().radius(point));
    }

    /**
     * Finds what the waiting points leave of the square, by walking from corner to corner. That has fewer branches than cutting.
     * It changes nothing and returns false if a corner is uncertain or lies outside the square.
     */
    private boolean wrap(int count, double radius) {
        // No 1-norm is as much as twice the length.
        double most = Math.max(longest, 2 * radius);
        double error = RELATIVE_ERROR * most * most * most * most + Double.MIN_NORMAL;
        double half = frame.halfSide;
        // The line of the nearest point is nearly always a side, and its foot lies on that side.
        double nearA = waiting.a[0];
        double nearB = waiting.b[0];
        int place =
                waiting.next(0, nearA * waiting.c[0], nearB * waiting.c[0], nearA * nearA + nearB * nearB, error, 1);
        keep(0, 4);
        for (int line = 4; place != NONE && line < 4 + count; line++) {
            keep(place, line + 1);
            int following = place == 0 ? 4 : line + 1;
            if (!meet(line, following)
                    || c[0] * w[line] - half * Math.abs(x[line]) <= error
                    || c[0] * w[line] - half * Math.abs(y[line]) <= error) {
                return false;
            }
            spare[line - 4] = line;
            place = waiting.next(place, x[line], y[line], w[line], error, 2);
            if (following == 4 && place != NONE) {
                swapOrders();
                sides = line - 3;
                lines = line + 1;
                longest = most;
                return true;
            }
        }
        return false;
    }

    private void keep(int place, int line) {
        a[line] = waiting.a[place];
        b[line] = waiting.b[place];
        c[line] = waiting.c[place];
        lengths[line] = waiting.lengths[place];
        cutters[line] = waiting.point(place);
    }

    private void swapOrders() {
        int[] old = order;
        order = spare;
        spare = old;
    }

    private void cut(int place) {
        int point = waiting.point(place);
        double lineA = waiting.a[place];
        double lineB = waiting.b[place];
        double lineC = waiting.c[place];
        double length = waiting.lengths[place];
        longest = Math.max(longest, length);
        double scale = longest + height;
        double error = RELATIVE_ERROR * scale * longest * longest * length + Double.MIN_NORMAL;
        long outside = 0;
        long uncertain = 0;
        for (int k = 0; k < sides; k++) {
            int line = order[k];
            double room = lineC * w[line] - lineA * x[line] - lineB * y[line];
            outside |= Double.doubleToRawLongBits(room) >>> 63 << k;
            uncertain |= Double.doubleToRawLongBits(Math.abs(room) - error);
        }
        if (uncertain < 0) {
            outside = outsideExactly(point);
        }
        if (outside != 0) {
            keep(place, lines);
            replace(outside);
        }
    }

    private long outsideExactly(int point) {
        long outside = 0;
        for (int k = 0; k < sides; k++) {
            outside |= frame.cutsOff(planeOf(order[k]), planeOf(order[after(k)]), point) ? 1L << k : 0;
        }
        return outside;
    }

    private int planeOf(int line) {
        return line < 4 ? ~line : cutters[line];
    }

    /** Puts the newest line in place of a run of corners. A polygon that grows too intricate is given up as empty. */
    private void replace(long outside) {
        int gone = Long.bitCount(outside);
        if (gone == sides || sides - gone + 2 > MAX_SIDES) {
            sides = 0;
            return;
        }
        int firstKept = Long.numberOfTrailingZeros(~outside & (outside << 1 | outside >>> (sides - 1)));
        int kept = sides - gone + 1;
        for (int k = 0; k < kept; k++) {
            int from = firstKept + k;
            spare[k] = order[from - (sides & (sides - 1 - from) >> 31)];
        }
        spare[kept] = lines;
        swapOrders();
        sides = meet(order[kept - 1], lines) && meet(lines, order[0]) ? kept + 1 : 0;
        lines++;
    }

    private boolean meet(int line, int next) {
        x[line] = c[line] * b[next] - c[next] * b[line];
        y[line] = a[line] * c[next] - a[next] * c[line];
        w[line] = a[line] * b[next] - a[next] * b[line];
        proven[line] = false;
        return w[line] > MIN_CORNER_SINE * lengths[line] * lengths[next];
    }

    /** Cuts by every point that still can, given that the anchor's neighbours have. */
    public void complete() {
        for (int k = 0; k < sides; k++) {
            int line = order[k];
            if (!proven[line]) {
                proven[line] = true;
                if (cutAt(x[line] / w[line], y[line] / w[line])) {
                    // The point may have missed narrowly, and so not have made a new corner.
                    proven[line] = false;
                    k = -1;
                }
            }
        }
    }

    /**
     * Whether the smallest sphere on a side is empty, given that the anchor's neighbours have cut. If not, a point in it
     * cuts the polygon, and the sides are numbered anew.
     */
    public boolean prove(int side) {
        int line = order[side];
        int before = order[side == 0 ? sides - 1 : side - 1];
        double share = nearestShare(before, line);
        return !cutAt(between(x, before, line, share), between(y, before, line, share));
    }

    /** The squared radius of the smallest sphere on a side. */
    public double squaredRadius(int side) {
        int line = order[side];
        int before = order[side == 0 ? sides - 1 : side - 1];
        double share = nearestShare(before, line);
        double s = between(x, before, line, share);
        double t = between(y, before, line, share);
        return s * s + t * t + frame.drop;
    }

    /** Where, from 0 at one corner to 1 at the next, a side is nearest to the middle of the square. */
    private double nearestShare(int from, int to) {
        double start = (a[to] * y[from] - b[to] * x[from]) / w[from];
        double end = (a[to] * y[to] - b[to] * x[to]) / w[to];
        return start >= 0 ? 0 : end <= 0 ? 1 : start / (start - end);
    }

    private double between(double[] values, int from, int to, double share) {
        return (1 - share) * values[from] / w[from] + share * values[to] / w[to];
    }

    /** Cuts by the point that lies deepest in the sphere around a place, if there is one that has not cut yet. */
    private boolean cutAt(double s, double t) {
        if (searchedCuts == MAX_SEARCHED_CUTS) {
            sides = 0;
            return true;
        }
        double power = (s * s + t * t + frame.drop + sites.lift(frame.anchor)) * SEARCH_SLACK;
        // The sphere passes through the anchor and the other end, but for their lifts.
        if (4 * power < searched * searched) {
            return false;
        }
        deepest = NONE;
        if (4 * power < sites.neighbours().horizon(frame.anchor)) {
            searchFurther(frame.place(s, t), power);
        } else {
            balls.search(frame.anchor, frame.place(s, t), power, finder);
        }
        if (deepest == NONE) {
            return false;
        }
        searchedCuts++;
        lastCut[deepest] = serial;
        waiting.put(0, deepest);
        waiting.draw(1);
        cut(0);
        return true;
    }

    private void searchFurther(Vec centre, double power) {
        double least = power;
        for (int place = 0; place < Neighbours.FURTHER; place++) {
            int point = sites.neighbours().further(frame.anchor, place);
            double square =
                    Vec.between(points, frame.anchor, point).minus(centre).squared();
            if (square < least) {
                least = consider(point, square, least);
            }
        }
    }

    private double consider(int point, double square, double least) {
        double power = square + sites.lift(point);
        if (power >= least || lastCut[point] >= serial) {
            return least;
        }
        deepest = point;
        return power;
    }

    private int after(int side) {
        return side + 1 == sides ? 0 : side + 1;
    }

    public int sides() {
        return sides;
    }

    /** The point that cut a side, or {@link #NONE}. */
    public int cutter(int side) {
        return cutters[order[side]];
    }
}
