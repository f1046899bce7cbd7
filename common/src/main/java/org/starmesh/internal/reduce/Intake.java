package org.starmesh.internal.reduce;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.grid.Survey;
import org.starmesh.internal.mesh.CellSummary;
import org.starmesh.internal.mesh.MeshPart;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.points.PointSchema;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.shards.Shards;
import org.starmesh.internal.shards.Task;

/**
 * Makes blocks of the cells of a full mesh.
 *
 * @param cells each with its faces, their vertices and its loose points; not kept
 * @param sample of all those points
 */
record Intake(Shards<Block> cells, PointBlock sample) {

    /** Vertices of one part that another needs, by their numbers in the mesh. */
    private record Request(int cell, long[] numbers) implements Serializable {}

    private record Loan(PointBlock loose, List<PointBlock> vertices) {}

    static Intake of(FullMesh full, int computedBytes, int blockPoints) {
        Shards<MeshPart> parts = full.kept().add(full.parts());
        List<CellSummary> cells = full.summary().cells();
        long[] ends = new long[cells.size()];
        for (int cell = 0; cell < ends.length; cell++) {
            ends[cell] = (cell == 0 ? 0 : ends[cell - 1]) + cells.get(cell).vertices();
        }
        Shards<PointBlock> loose = full.kept().add(loose(full, parts, computedBytes));
        Shards<PointBlock> all = parts.zip(
                loose, (part, more) -> PointBlock.concat(List.of(part.vertices().bare(), more.bare()), 0));
        Shards<Shards.Inbox<PointBlock>> lent = parts.zip(
                        parts.<Request>send(ends.length, (part, outbox) -> request(part, ends, outbox)), Intake::lend)
                .send(ends.length, Letter::postAll);
        return new Intake(
                parts.zip(loose.zip(lent, (points, inbox) -> new Loan(points, inbox.messages())), Intake::block),
                Survey.of(all, blockPoints).sample());
    }

    private static long[] foreign(MeshPart part) {
        long end = part.firstVertex() + part.vertices().size();
        return Arrays.stream(part.corners())
                .filter(vertex -> vertex < part.firstVertex() || vertex >= end)
                .sorted()
                .distinct()
                .toArray();
    }

    private static void request(MeshPart part, long[] ends, Task.Outbox<Request> outbox) {
        long[] foreign = foreign(part);
        for (int cell = 0, to = 0; to < foreign.length; cell++) {
            int from = to;
            while (to < foreign.length && foreign[to] < ends[cell]) {
                to++;
            }
            if (to > from) {
                outbox.post(cell, new Request(part.cell(), Arrays.copyOfRange(foreign, from, to)));
            }
        }
    }

    private static List<Letter<PointBlock>> lend(MeshPart part, Shards.Inbox<Request> requests) {
        return requests.messages().stream()
                .map(request -> new Letter<>(
                        request.cell,
                        part.vertices()
                                .select(Arrays.stream(request.numbers)
                                        .mapToInt(number -> (int) (number - part.firstVertex()))
                                        .toArray())))
                .toList();
    }

    /** The loans arrive in the order of their senders, which is that of the numbers. */
    private static Block block(MeshPart part, Loan loan) {
        long[] foreign = foreign(part);
        int own = part.vertices().size();
        int[] corners = new int[part.corners().length];
        Arrays.setAll(corners, corner -> {
            long rank = part.corners()[corner] - part.firstVertex();
            return rank >= 0 && rank < own ? (int) rank : own + Arrays.binarySearch(foreign, part.corners()[corner]);
        });
        List<PointBlock> blocks = new ArrayList<>(List.of(part.vertices()));
        blocks.addAll(loan.vertices);
        blocks.add(loan.loose);
        PointBlock points = PointBlock.concat(blocks, part.vertices().stride());
        return new Block(0, Piece.of(points, own + foreign.length, corners), new int[points.size()]);
    }

    private static Shards<PointBlock> loose(FullMesh full, Shards<MeshPart> parts, int computedBytes) {
        if (full.loose() == 0) {
            return parts.map(part -> part.vertices().select(new int[0]));
        }
        PointSchema input = full.input();
        PointSchema output = full.summary().schema();
        Shards<List<PointBlock>> taken = parts.zip(full.strays(), (part, strays) -> List.of(part.vertices(), strays));
        return full.points().zip(taken, (all, some) -> output.convert(without(all, some), input, computedBytes));
    }

    private static PointBlock without(PointBlock all, List<PointBlock> some) {
        LongOpenHashSet taken = new LongOpenHashSet(all.size());
        for (PointBlock block : some) {
            for (int point = 0; point < block.size(); point++) {
                taken.add(PointHash.of(block, point));
            }
        }
        return all.select(IntStream.range(0, all.size())
                .filter(point -> !taken.contains(PointHash.of(all, point)))
                .toArray());
    }

    /** Any loose point may become a vertex, so each gets the computed columns of a vertex beside it. */
    static Block completed(Block block, int computedBytes) {
        Piece piece = block.piece();
        if (computedBytes == 0 || piece.faces() == 0) {
            return block;
        }
        FaceBoxes boxes = new FaceBoxes(new Web(block));
        PointBlock points = piece.points();
        int stride = points.stride();
        byte[] rows = points.rows().array().clone();
        for (int point = 0; point < points.size(); point++) {
            if (piece.hosts()[point] == Piece.LOOSE) {
                int vertex = piece.corners()[3 * boxes.nearest(point, face -> true)];
                int offset = stride - computedBytes;
                System.arraycopy(rows, vertex * stride + offset, rows, point * stride + offset, computedBytes);
            }
        }
        PointBlock filled = new PointBlock(points.axis(0), points.axis(1), points.axis(2), stride, rows);
        return new Block(
                block.number(),
                new Piece(filled, piece.hosts(), piece.drifts(), piece.corners(), piece.tiles(), piece.rough()),
                block.homes());
    }
}
