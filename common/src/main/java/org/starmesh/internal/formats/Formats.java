package org.starmesh.internal.formats;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.starmesh.internal.formats.core.PointFile;
import org.starmesh.internal.formats.core.ReadOptions;
import org.starmesh.internal.formats.core.Source;
import org.starmesh.internal.formats.ply.PlyFaces;
import org.starmesh.internal.formats.ply.PlyReader;

/** Opens a file of any format but Parquet, which needs Hadoop. */
public final class Formats {
    private Formats() {}

    public static boolean isParquet(Source source) throws IOException {
        return head(source).startsWith("PAR1");
    }

    public static boolean isPly(Source source) throws IOException {
        return head(source).startsWith("ply");
    }

    private static String head(Source source) throws IOException {
        return new String(source.peek(0, 4).array(), StandardCharsets.ISO_8859_1);
    }

    public static PointFile open(Source source, ReadOptions options) throws IOException {
        if (!isPly(source)) {
            throw source.fault("it is neither PLY nor Parquet. Convert it to one of them.");
        }
        return PlyReader.open(source, options);
    }

    /** The faces of a PLY file, and none for any other format. */
    public static PointFile openFaces(Source source, ReadOptions options) throws IOException {
        return isPly(source) ? PlyFaces.open(source, options) : new PointFile(List.of(), "", 0, List.of());
    }
}
