package org.starmesh.internal.io.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.base.options.Option;
import org.starmesh.internal.base.options.OptionValues;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.io.input.CloudScan;
import org.starmesh.internal.io.input.InputOptions;

/** {@code spark.read().format("pointcloud")}. Spark makes one of these for each {@code load}. */
public final class PointCloudSource implements TableProvider, DataSourceRegister {
    /** The one option that the command line lacks. */
    private static final Option<Boolean> IGNORE_BOUNDS =
            Option.toggle("ignore-bounds", "Read every point, because the bounds in the headers are wrong.");

    /** Spark asks for the schema and then for the table. The headers are read once. */
    private @Nullable PointCloudTable opened;

    @Override
    public String shortName() {
        return "pointcloud";
    }

    @Override
    public StructType inferSchema(CaseInsensitiveStringMap options) {
        opened = open(options);
        return opened.schema();
    }

    @Override
    public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
        PointCloudTable table = opened == null ? open(new CaseInsensitiveStringMap(options)) : opened;
        opened = null;
        return table;
    }

    private static PointCloudTable open(CaseInsensitiveStringMap given) {
        OptionValues values = OptionValues.DEFAULTS;
        List<Option<?>> known = new ArrayList<>(InputOptions.ALL);
        known.add(IGNORE_BOUNDS);
        for (Option<?> option : known) {
            String text = given.getOrDefault(option.key(), given.get(option.name()));
            if (text != null) {
                values = values.withWords(option, List.of(text.split(",", -1)));
            }
        }
        if (values.isSet(InputOptions.WHERE)) {
            throw new BadInputException("pointcloud has no option where; call where() on the dataset");
        }
        InputOptions options = new InputOptions(values.without(IGNORE_BOUNDS));
        return new PointCloudTable(
                CloudScan.open(paths(given), options, SparkSession.active()), !values.get(IGNORE_BOUNDS));
    }

    /** Spark passes one path as it is, and several as a JSON array. */
    private static List<String> paths(CaseInsensitiveStringMap options) {
        List<String> paths = new ArrayList<>();
        try {
            paths.addAll(List.of(new ObjectMapper().readValue(options.getOrDefault("paths", "[]"), String[].class)));
        } catch (JsonProcessingException e) {
            throw new BadInputException("the option paths is no JSON array of names; give the names to load()", e);
        }
        if (options.containsKey("path")) {
            paths.add(options.get("path"));
        }
        if (paths.isEmpty()) {
            throw new BadInputException("pointcloud needs a path; name a file, a folder or a glob in load()");
        }
        return paths;
    }
}
