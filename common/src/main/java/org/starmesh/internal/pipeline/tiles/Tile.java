package org.starmesh.internal.pipeline.tiles;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.Attribute;
import org.starmesh.internal.base.points.ScalarType;

/**
 * A connected and nearly flat set of faces.
 *
 * @param parent the tile of the next coarser level that it lies in, or {@link #NONE}
 * @param normal of its plane, with length 1, to the front
 * @param offset its plane is where the product of a place with the normal is this
 * @param deviation the root mean square distance of its points from the plane
 * @param area of its faces
 * @param error the greatest distance of a point from the face that it is assigned to, over its faces
 * @param points the points that belong to it
 */
public record Tile(int parent, Vec normal, double offset, double deviation, double area, double error, long points)
        implements Serializable {
    public static final int NONE = -1;

    /** The attribute or column that holds a tile's number. */
    public static final Attribute NUMBER = new Attribute("tile", ScalarType.INT32);

    /** Out of 255, for each channel. Shading would not show on a darker tile. */
    private static final int MIN_BRIGHTNESS = 64;

    Tile withParent(int number) {
        return new Tile(number, normal, offset, deviation, area, error, points);
    }

    /** What a face carries: its tile's number, and if wanted that tile's colour. */
    public static List<Attribute> columns(boolean coloured) {
        Stream<Attribute> colour = Stream.of("red", "green", "blue").map(name -> new Attribute(name, ScalarType.UINT8));
        return Stream.concat(Stream.of(NUMBER), colour.limit(coloured ? 3 : 0)).toList();
    }

    /** One of the {@link #columns} of a tile. Its colour is not dark, and is unlikely to be that of a neighbour. */
    static int value(int number, int column) {
        return column == 0
                ? number
                : MIN_BRIGHTNESS + (int) ((256 - MIN_BRIGHTNESS) * PointHash.unit(PointHash.mix(3L * number + column)));
    }
}
