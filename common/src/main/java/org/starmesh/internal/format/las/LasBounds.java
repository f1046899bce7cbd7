package org.starmesh.internal.format.las;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.format.core.Source;
import org.starmesh.internal.format.core.Split;
import org.starmesh.internal.format.las.LazSplit.LazChunk;

/** Rules points out by the box in the header of a LAS, LAZ or COPC file, and by the cubes of COPC's nodes. */
public final class LasBounds {
    private static final ByteBuffer SIGNATURE = StandardCharsets.US_ASCII.encode("LASF");
    private static final int SCALES_AT = 131;

    /** Six doubles: the greatest and the least x, then y, then z. */
    private static final int BOUNDS_AT = 179;

    private static final int END = BOUNDS_AT + 6 * Double.BYTES;

    private LasBounds() {}

    /** The parts of a file's splits that are not known to lie in a box that fails the test. The file may have any format. */
    public static List<Split> within(Source source, List<Split> splits, Predicate<Box> mayMatch) throws IOException {
        Optional<Box> bounds = of(source);
        if (bounds.isPresent() && !mayMatch.test(bounds.get())) {
            return List.of();
        }
        if (bounds.isEmpty() || !splits.stream().allMatch(LazSplit.class::isInstance)) {
            return splits;
        }
        List<LazSplit> compressed = splits.stream().map(LazSplit.class::cast).toList();
        LasHeader header = LasHeader.read(source, true);
        Map<LazChunk, Box> cubes = CopcOctree.cubes(
                header,
                bounds.get(),
                Arrays.stream(header.scale()).map(Math::abs).max().orElseThrow(),
                compressed.stream().flatMap(split -> split.chunks().stream()).toList());
        return compressed.stream()
                .flatMap(split -> split.only(chunk -> mayMatch.test(cubes.getOrDefault(chunk, bounds.get()))).stream())
                .toList();
    }

    /** Nothing for another format, or if the writer has not filled the bounds in. */
    private static Optional<Box> of(Source source) throws IOException {
        ByteBuffer head = source.peek(0, END);
        if (head.limit() < END || !head.slice(0, SIGNATURE.limit()).equals(SIGNATURE)) {
            return Optional.empty();
        }
        double[] bounds = new double[6];
        boolean filled = false;
        for (int axis = 0; axis < 3; axis++) {
            double high = head.getDouble(BOUNDS_AT + 16 * axis);
            double low = head.getDouble(BOUNDS_AT + 16 * axis + 8);
            if (low > high) {
                return Optional.empty();
            }
            filled |= low != 0 || high != 0;
            // Writers often take the bounds before they round the points to the scale.
            double step = Math.abs(head.getDouble(SCALES_AT + 8 * axis));
            bounds[axis] = low - step;
            bounds[3 + axis] = high + step;
        }
        return filled && Arrays.stream(bounds).allMatch(Double::isFinite)
                ? Optional.of(Box.of(bounds))
                : Optional.empty();
    }
}
