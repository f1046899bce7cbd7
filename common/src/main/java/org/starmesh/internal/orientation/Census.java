package org.starmesh.internal.orientation;

import java.io.Serializable;
import java.util.Arrays;
import org.starmesh.internal.geometry.T;

/** Sums over whole parts, from which follows the rule that turns each of them. */
final class Census implements Serializable {
    private static final long serialVersionUID = 1;

    /** A part with fewer faces is a crumb, if the largest has a hundred times as many. */
    private static final int CRUMB = T.i("crumb", 50);

    private final boolean viewpointGiven;
    private long faces;
    private long largest;
    private long alongNormals;
    private long withNormals;
    private long toViewpoint;

    /** Over a sample of faces, with x the logarithm of the range and y that of the area: 1, x, y, xx, xy and yy. */
    private final double[] moments = new double[6];

    /** What becomes of a patch. */
    enum Fate {
        KEEP,
        TURN,
        DROP
    }

    Census(boolean viewpointGiven) {
        this.viewpointGiven = viewpointGiven;
    }

    void sample(double range, double area) {
        if (range > 0 && area > 0) {
            double x = StrictMath.log(range);
            double y = StrictMath.log(area);
            double[] terms = {1, x, y, x * x, x * y, y * y};
            Arrays.setAll(moments, i -> moments[i] + terms[i]);
        }
    }

    void add(Evidence part) {
        faces += part.faces;
        largest = Math.max(largest, part.faces);
        alongNormals += Math.abs(part.alongNormals);
        withNormals += part.withNormals;
        toViewpoint += Math.abs(part.toViewpoint);
    }

    void add(Census other) {
        faces += other.faces;
        largest = Math.max(largest, other.largest);
        alongNormals += other.alongNormals;
        withNormals += other.withNormals;
        toViewpoint += other.toViewpoint;
        Arrays.setAll(moments, i -> moments[i] + other.moments[i]);
    }

    /** A scan in its scanner's own frame shows one side to the origin, and its faces grow with their range. */
    private boolean scannedFromOrigin() {
        double xx = moments[3] - moments[1] * moments[1] / moments[0];
        double xy = moments[4] - moments[1] * moments[2] / moments[0];
        double yy = moments[5] - moments[2] * moments[2] / moments[0];
        return toViewpoint >= T.ORIGIN * faces && xx > 1e-3 * moments[0] && xy >= T.CORR * Math.sqrt(xx * yy);
    }

    Fate fate(Evidence part) {
        if (part.faces < Math.min(CRUMB, largest / 100)) {
            return Fate.DROP;
        }
        double vote;
        if (2 * alongNormals > withNormals && 5 * Math.abs(part.alongNormals) > part.withNormals) {
            vote = (double) part.alongNormals;
        } else if (part.toViewpoint != 0 && (viewpointGiven || scannedFromOrigin())) {
            vote = (double) part.toViewpoint;
        } else {
            vote = part.byShape();
        }
        return vote < 0 ? Fate.TURN : Fate.KEEP;
    }
}
