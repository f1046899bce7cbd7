package org.starmesh.internal.io.output;

import java.util.Iterator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.starmesh.internal.base.points.Attribute;
import org.starmesh.internal.base.points.ScalarType;
import org.starmesh.internal.format.encode.VertexFormat;
import org.starmesh.internal.io.input.SparkFields;
import org.starmesh.internal.pipeline.model.MeshPart;

/** Unpacks parts into rows. */
public final class MeshRows {
    private MeshRows() {}

    public static Dataset<Row> vertices(SparkSession spark, JavaRDD<MeshPart> parts, VertexFormat format) {
        String crs = format.shift().isEmpty() ? format.schema().crs() : "";
        StructType columns = longs(MeshTables.VERTEX_KEY);
        for (Attribute column : MeshTables.vertexColumns(format)) {
            boolean coordinate = columns.fields().length < MeshTables.VERTEX_KEY.size() + 3;
            StructField field = SparkFields.of(column.name(), column.type(), coordinate ? crs : "");
            columns = columns.add(field.name(), field.dataType(), false, field.metadata());
        }
        return spark.createDataFrame(parts.flatMap(part -> vertexRows(part, format)), columns);
    }

    public static Dataset<Row> faces(SparkSession spark, JavaRDD<MeshPart> parts) {
        return spark.createDataFrame(parts.flatMap(MeshRows::faceRows), faceColumns());
    }

    static StructType faceColumns() {
        return longs(MeshTables.FACE_COLUMNS);
    }

    private static Iterator<Row> vertexRows(MeshPart part, VertexFormat format) {
        List<Attribute> columns = format.columns();
        List<IntToDoubleFunction> values = format.values(part.vertices());
        return IntStream.range(0, part.vertices().size())
                .mapToObj(vertex -> {
                    Object[] row = new Object[1 + columns.size()];
                    row[0] = part.firstVertex() + vertex;
                    for (int i = 0; i < columns.size(); i++) {
                        row[1 + i] = boxed(columns.get(i).type(), values.get(i).applyAsDouble(vertex));
                    }
                    return RowFactory.create(row);
                })
                .iterator();
    }

    private static Iterator<Row> faceRows(MeshPart part) {
        long[] corners = part.corners();
        return IntStream.range(0, part.faces())
                .mapToObj(face -> RowFactory.create(
                        part.firstFace() + face, corners[3 * face], corners[3 * face + 1], corners[3 * face + 2]))
                .iterator();
    }

    private static StructType longs(List<String> names) {
        StructType columns = new StructType();
        for (String name : names) {
            columns = columns.add(name, DataTypes.LongType, false);
        }
        return columns;
    }

    private static Object boxed(ScalarType type, double value) {
        return switch (type) {
            case INT8 -> (Object) (byte) (int) value;
            case UINT8, INT16 -> (Object) (short) (int) value;
            case UINT16, INT32 -> (Object) (int) value;
            case UINT32 -> (Object) (long) value;
            case FLOAT32 -> (Object) (float) value;
            case FLOAT64 -> (Object) value;
        };
    }
}
