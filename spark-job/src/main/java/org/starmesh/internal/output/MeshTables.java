package org.starmesh.internal.output;

import java.util.List;
import org.starmesh.internal.encode.VertexFormat;
import org.starmesh.internal.points.Attribute;

/** The names in a mesh's two tables. Vertices and faces are numbered from 0, in the order that they have in PLY. */
public final class MeshTables {
    public static final String VERTICES = "vertices";
    public static final String FACES = "faces";

    /** The 64-bit column that comes before the {@link #vertexColumns}. */
    public static final List<String> VERTEX_KEY = List.of("id");

    /** All of 64 bits: the face's number, and those of its vertices, counter-clockwise from the front. */
    public static final List<String> FACE_COLUMNS = List.of("id", "a", "b", "c");

    private MeshTables() {}

    /** An attribute that is itself named {@code id} becomes {@code input_id}. */
    public static List<Attribute> vertexColumns(VertexFormat format) {
        List<Attribute> columns = format.columns();
        String free = VERTEX_KEY.get(0);
        do {
            free = "input_" + free;
        } while (columns.stream().map(Attribute::name).anyMatch(free::equalsIgnoreCase));
        String renamed = free;
        return columns.stream()
                .map(column -> column.name().equalsIgnoreCase(VERTEX_KEY.get(0))
                        ? new Attribute(renamed, column.type())
                        : column)
                .toList();
    }
}
