package org.starmesh.internal.base.geometry;

import java.util.Arrays;
import org.starmesh.internal.base.points.PointBlock;

/**
 * Fits a height of degree two over a plane to some points, by weighted least squares. The points are known by their places
 * in the list that was loaded; the centre comes last. One object serves many fits, on one thread.
 */
public final class QuadricFit {
    /** The coefficients of a quadric. */
    public static final int TERMS = 6;

    /** In points: holds the curvature at zero in a direction that the points do not show, as across two scan lines. */
    private static final double RIDGE = 1e-3;

    /** The normal equations' matrix by rows, which the elimination overwrites. */
    private final double[] matrix = new double[TERMS * TERMS];

    /** The equations' right side, and then their solution. */
    private final double[] coefficients = new double[TERMS];

    // For each point: its coordinates in the plane, in radii, and its height above the plane and above the quadric.
    private double[] s = new double[0];
    private double[] t = new double[0];
    private double[] heights = new double[0];
    private double[] residuals = new double[0];
    private double[] weights = new double[0];

    private int size;
    private Vec normal = Vec.ZERO;
    private Vec u = Vec.ZERO;
    private Vec v = Vec.ZERO;

    /**
     * Takes the first {@code count} listed points, which lie within {@code radius} of the centre, and the centre. Each has
     * the weight 1. Until {@link #solve}, the surface is the plane through the centre with this unit normal.
     */
    public void load(PointBlock points, int centre, int[] list, int count, Vec unitNormal, double radius) {
        size = count + 1;
        if (s.length < size) {
            s = new double[2 * size];
            t = new double[s.length];
            heights = new double[s.length];
            residuals = new double[s.length];
            weights = new double[s.length];
        }
        normal = unitNormal;
        u = normal.across().times(1 / radius);
        v = normal.cross(u);
        for (int i = 0; i < size; i++) {
            Vec offset = Vec.between(points, centre, i < count ? list[i] : centre);
            s[i] = offset.dot(u);
            t[i] = offset.dot(v);
            heights[i] = offset.dot(normal);
        }
        System.arraycopy(heights, 0, residuals, 0, size);
        Arrays.fill(weights, 0, size, 1);
    }

    /** Fits the quadric with the present weights. */
    public void solve() {
        sumPowers();
        sumHeights();
        if (eliminate()) {
            substitute();
        } else {
            Arrays.fill(coefficients, 0);
        }
        double[] c = coefficients;
        for (int i = 0; i < size; i++) {
            residuals[i] =
                    heights[i] - (c[0] + s[i] * (c[1] + c[3] * s[i] + c[4] * t[i]) + t[i] * (c[2] + c[5] * t[i]));
        }
    }

    /** The normal equations' matrix, for the terms 1, s, t, ss, st and tt. Its 36 entries are only 15 different sums. */
    private void sumPowers() {
        double one = 0, s1 = 0, t1 = 0, s2 = 0, st = 0, t2 = 0, s3 = 0, s2t = 0, st2 = 0, t3 = 0;
        double s4 = 0, s3t = 0, s2t2 = 0, st3 = 0, t4 = 0;
        for (int i = 0; i < size; i++) {
            double ws = weights[i] * s[i];
            double wt = weights[i] * t[i];
            double wss = ws * s[i];
            double wtt = wt * t[i];
            double product = s[i] * t[i];
            one += weights[i];
            s1 += ws;
            t1 += wt;
            s2 += wss;
            st += ws * t[i];
            t2 += wtt;
            s3 += wss * s[i];
            s2t += ws * product;
            st2 += wt * product;
            t3 += wtt * t[i];
            s4 += wss * s[i] * s[i];
            s3t += wss * product;
            s2t2 += wss * t[i] * t[i];
            st3 += wtt * product;
            t4 += wtt * t[i] * t[i];
        }
        setRow(0, one, s1, t1, s2, st, t2);
        setRow(1, s1, s2, st, s3, s2t, st2);
        setRow(2, t1, st, t2, s2t, st2, t3);
        setRow(3, s2, s3, s2t, s4, s3t, s2t2);
        setRow(4, st, s2t, st2, s3t, s2t2, st3);
        setRow(5, t2, st2, t3, s2t2, st3, t4);
    }

    private void setRow(int row, double one, double s1, double t1, double s2, double st, double t2) {
        matrix[row * TERMS] = one;
        matrix[row * TERMS + 1] = s1;
        matrix[row * TERMS + 2] = t1;
        matrix[row * TERMS + 3] = s2;
        matrix[row * TERMS + 4] = st;
        matrix[row * TERMS + 5] = t2;
        matrix[row * TERMS + row] += row < 3 ? RIDGE * RIDGE : RIDGE;
    }

    /**
     * Eliminates the equations in turn, and says whether the matrix is positive definite. At this size, a library's solver
     * takes as long as all the sums.
     */
    private boolean eliminate() {
        for (int pivot = 0; pivot < TERMS; pivot++) {
            if (!(matrix[pivot * TERMS + pivot] > 0)) {
                return false;
            }
            double inverse = 1 / matrix[pivot * TERMS + pivot];
            matrix[pivot * TERMS + pivot] = inverse;
            for (int row = pivot + 1; row < TERMS; row++) {
                double factor = matrix[pivot * TERMS + row] * inverse;
                for (int column = row; column < TERMS; column++) {
                    matrix[row * TERMS + column] -= factor * matrix[pivot * TERMS + column];
                }
                coefficients[row] -= factor * coefficients[pivot];
            }
        }
        return true;
    }

    private void substitute() {
        for (int row = TERMS - 1; row >= 0; row--) {
            double rest = coefficients[row];
            for (int column = row + 1; column < TERMS; column++) {
                rest -= matrix[row * TERMS + column] * coefficients[column];
            }
            coefficients[row] = rest * matrix[row * TERMS + row];
        }
    }

    private void sumHeights() {
        double h = 0, hs = 0, ht = 0, hss = 0, hst = 0, htt = 0;
        for (int i = 0; i < size; i++) {
            double wh = weights[i] * heights[i];
            h += wh;
            hs += wh * s[i];
            ht += wh * t[i];
            hss += wh * s[i] * s[i];
            hst += wh * s[i] * t[i];
            htt += wh * t[i] * t[i];
        }
        double[] sums = coefficients;
        sums[0] = h;
        sums[1] = hs;
        sums[2] = ht;
        sums[3] = hss;
        sums[4] = hst;
        sums[5] = htt;
    }

    /** The number of points, the centre included. */
    public int size() {
        return size;
    }

    /** A point's first coordinate in the plane, from -1 to 1. */
    public double s(int place) {
        return s[place];
    }

    /** A point's second coordinate in the plane, from -1 to 1. */
    public double t(int place) {
        return t[place];
    }

    /** A point's squared distance from the centre in the plane, from 0 to 1. */
    public double squaredRadius(int place) {
        return s[place] * s[place] + t[place] * t[place];
    }

    /** How far a point lies above the surface, along the plane's normal. */
    public double residual(int place) {
        return residuals[place];
    }

    public double weight(int place) {
        return weights[place];
    }

    public void setWeight(int place, double weight) {
        weights[place] = weight;
    }

    /** The standard deviation of all residuals. There must be more points than {@link #TERMS}. */
    public double deviation() {
        double squares = 0;
        for (int i = 0; i < size; i++) {
            squares += residuals[i] * residuals[i];
        }
        return Math.sqrt(squares / (size - TERMS));
    }

    /** The way from a point to about the nearest place on the quadric. */
    public Vec toSurface(int place) {
        double[] c = coefficients;
        Vec gradient = normal.minus(u.times(c[1] + 2 * c[3] * s[place] + c[4] * t[place]))
                .minus(v.times(c[2] + c[4] * s[place] + 2 * c[5] * t[place]));
        return gradient.times(-residuals[place] / gradient.squared());
    }
}
