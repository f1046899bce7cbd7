package org.starmesh.internal.io.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import org.starmesh.internal.format.crs.CoordinateSystem;
import org.starmesh.internal.format.crs.LengthUnit;

/** JSON as Starmesh prints it: indented, and in ASCII, so that no locale can spoil it. */
public final class Json {
    private Json() {}

    public static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ArrayNode array(double... numbers) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        for (double number : numbers) {
            array.add(number);
        }
        return array;
    }

    /** Adds the text of a coordinate system, its name and its units. What is not known is null. */
    public static void putCoordinateSystem(ObjectNode to, String crs) {
        CoordinateSystem system = CoordinateSystem.of(crs);
        to.put("crs", crs.isEmpty() ? null : crs)
                .put("crs_name", system.isUnderstood() ? system.name() : null)
                .put(
                        "horizontal_unit",
                        system.horizontalUnit().map(LengthUnit::name).orElse(null))
                .put(
                        "vertical_unit",
                        system.verticalUnit().map(LengthUnit::name).orElse(null));
    }

    /** With a line feed at the end. */
    public static String text(JsonNode json) {
        try {
            return JsonMapper.builder()
                            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                            .build()
                            .writer(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")))
                            .writeValueAsString(json)
                    + "\n";
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
