package org.starmesh.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.mesh.JobChoices;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.mesh.JobOptions.VertexData;
import picocli.CommandLine.Option;

/** The options that shape a mesh. */
final class MeshFlags {
    @Option(
            names = "--cell-points",
            paramLabel = "N",
            description = "The most points that one cell owns. A task's memory follows it. Default: ${DEFAULT-VALUE}.")
    private int cellPoints = JobOptions.DEFAULTS.cellPoints();

    @Option(
            names = "--max-edge",
            paramLabel = "LENGTH",
            description = "The longest edge, in the input's unit. Default: judged by the local spacing.")
    private double maxEdge = JobOptions.DEFAULTS.maxEdge();

    @Option(
            names = "--max-error",
            paramLabel = "LENGTH",
            description = "Use few vertices, but pass within this distance of every point that is no stray.")
    private @Nullable Double maxError;

    @Option(
            names = "--max-hole",
            paramLabel = "EDGES",
            description = "Fill holes of at most this many edges, and no others. Default: judged by the local spacing.")
    private @Nullable Integer maxHole;

    @Option(
            names = "--viewpoint",
            split = ",",
            paramLabel = "X,Y,Z",
            hideParamSyntax = true,
            description = "The place that the faces look to, such as the scanner's.")
    private @Nullable List<Double> viewpoint;

    @Option(names = "--all-points", description = "Mesh the points that seem to be noise too.")
    private boolean allPoints;

    @Option(
            names = "--vertex-data",
            split = ",",
            paramLabel = "NAME,...",
            hideParamSyntax = true,
            description = "What to compute for each vertex: normals, curvature, sampling.")
    private List<VertexData> vertexData = new ArrayList<>();

    JobOptions toOptions() {
        JobChoices choices = JobChoices.DEFAULTS
                .cellPoints(cellPoints)
                .maxEdge(maxEdge)
                .allPoints(allPoints)
                .vertexData(Set.copyOf(vertexData));
        if (maxError != null) {
            choices = choices.maxError(maxError);
        }
        if (maxHole != null) {
            choices = choices.maxHole(maxHole);
        }
        if (viewpoint != null) {
            choices = choices.viewpoint(viewpoint);
        }
        return choices.options();
    }
}
