package org.starmesh.internal.io.inspect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.format.core.Excerpt;
import org.starmesh.internal.format.encode.Extent;
import org.starmesh.internal.io.output.Json;
import org.starmesh.internal.kernel.check.MeshCheck;
import org.starmesh.internal.pipeline.distance.Distances;

/** What {@code inspect} prints. The names are kept for ever; the text has the same ones as the JSON. */
public final class Inspection {
    /** Enough for a millimetre in map coordinates. */
    private static final MathContext COORDINATE = new MathContext(11);

    private static final MathContext FIGURE = new MathContext(7);

    private final ObjectNode root = Json.object();

    public Inspection(Extent extent, PointSchema schema) {
        root.put("points", extent.finite()).put("not_finite", extent.points() - extent.finite());
        root.set(
                "min",
                extent.finite() == 0 ? root.nullNode() : Json.array(extent.box().min()));
        root.set(
                "max",
                extent.finite() == 0 ? root.nullNode() : Json.array(extent.box().max()));
        root.put("coordinates", schema.doubles() ? "double" : "float");
        ArrayNode attributes = root.putArray("attributes");
        schema.attributes().forEach(attribute -> attributes.add(attribute.name()));
        Json.putCoordinateSystem(root, schema.crs());
    }

    public void add(MeshCheck check) {
        root.put("faces", check.faces())
                .put("unused_vertices", check.unusedVertices())
                .put("parts", check.parts())
                .put("genus", check.sound() ? Integer.valueOf(check.genus()) : null)
                .put("holes", check.holes())
                .put("open_edges", check.openEdges())
                .put("closed", check.closed())
                .put("area", check.area())
                .put("volume", check.closed() && check.sound() ? Double.valueOf(check.volume()) : null)
                .put("folded_edges", check.foldedEdges())
                .put("sound", check.sound())
                .put("valid", check.valid());
        root.putObject("faults")
                .put("crowded_edges", check.crowdedEdges())
                .put("pinched_vertices", check.pinchedVertices())
                .put("miswound_edges", check.miswoundEdges())
                .put("flat_faces", check.flatFaces())
                .put("repeated_faces", check.repeatedFaces())
                .put("crossing_faces", check.crossingFaces());
    }

    public void add(Distances distances) {
        root.putObject("distance")
                .put("points", distances.points())
                .put("mean", distances.mean())
                .put("rms", distances.rms())
                .put("p99", distances.p99())
                .put("hausdorff", distances.hausdorff());
    }

    public String json() {
        return Json.text(root);
    }

    /** A line for each figure that has a value. */
    public String text() {
        StringBuilder text = new StringBuilder();
        describe(root, "", text);
        return text.toString();
    }

    private void describe(JsonNode object, String indent, StringBuilder text) {
        object.fieldNames().forEachRemaining(name -> {
            JsonNode value = object.get(name);
            if (value.isObject()) {
                text.append(name).append('\n');
                describe(value, indent + "  ", text);
            } else if (!value.isNull() && !(value.isArray() && value.isEmpty())) {
                boolean wide =
                        value.isArray() && root.get("coordinates").asText().equals("double");
                String label = indent + name.replace('_', ' ');
                text.append(String.format(Locale.ROOT, "%-20s%s\n", label, spell(value, wide ? COORDINATE : FIGURE)));
            }
        });
    }

    private static String spell(JsonNode value, MathContext digits) {
        if (value.isArray()) {
            return StreamSupport.stream(value.spliterator(), false)
                    .map(item -> spell(item, digits))
                    .collect(Collectors.joining(" "));
        }
        if (value.isBoolean()) {
            return value.asBoolean() ? "yes" : "no";
        }
        if (value.isIntegralNumber()) {
            return String.format(Locale.ROOT, "%,d", value.asLong());
        }
        if (value.isNumber() && Double.isFinite(value.asDouble())) {
            BigDecimal number = new BigDecimal(value.asDouble(), digits).stripTrailingZeros();
            return Math.abs(number.scale()) < 15 ? number.toPlainString() : number.toString();
        }
        return Excerpt.oneLine(value.asText());
    }
}
