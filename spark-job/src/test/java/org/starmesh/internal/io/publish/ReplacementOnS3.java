package org.starmesh.internal.io.publish;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import org.apache.hadoop.conf.Configuration;

/**
 * Runs the {@link ReplacementScenario} through Hadoop's S3A, in a process that has its jars. A proxy in front of the server counts
 * the requests that change something, and passes none on beyond the {@link ChangeLimit}.
 */
public final class ReplacementOnS3 {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private ReplacementOnS3() {}

    /** The arguments are the server's address and the URL of a free folder. Hadoop's settings are system properties. */
    public static void main(String[] args) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        HttpServer proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        proxy.createContext("/", exchange -> forward(exchange, args[0]));
        proxy.start();
        try {
            Configuration hadoop = new Configuration();
            System.getProperties().stringPropertyNames().stream()
                    .filter(key -> key.startsWith("fs."))
                    .forEach(key -> hadoop.set(key, System.getProperty(key)));
            hadoop.set(
                    "fs.s3a.endpoint", "http://127.0.0.1:" + proxy.getAddress().getPort());
            new ReplacementScenario(args[1] + "/mesh", hadoop).meshReplacesMesh(2, 1);
            new ReplacementScenario(args[1] + "/file", hadoop).fileReplacesMesh();
            new ReplacementScenario(args[1] + "/first", hadoop).theFirstRunIsKilled();
            new ReplacementScenario(args[1] + "/twice", hadoop).theRunThatRestoresOrderIsKilled();
        } finally {
            proxy.stop(0);
        }
    }

    private static void forward(HttpExchange exchange, String server) throws IOException {
        try (exchange) {
            String method = exchange.getRequestMethod();
            byte[] body = exchange.getRequestBody().readAllBytes();
            if (!method.matches("GET|HEAD") && !ChangeLimit.allowsOneMore()) {
                // The one refusal that S3A does not retry.
                exchange.sendResponseHeaders(403, -1);
                return;
            }
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(server + exchange.getRequestURI()))
                    .method(method, BodyPublishers.ofByteArray(body));
            exchange.getRequestHeaders().forEach((name, values) -> {
                if (!name.matches("(?i)connection|content-length|expect|host")) {
                    values.forEach(value -> request.header(name, value));
                }
            });
            HttpResponse<byte[]> response = CLIENT.sendAsync(request.build(), BodyHandlers.ofByteArray())
                    .join();
            exchange.getResponseHeaders().putAll(response.headers().map());
            exchange.getResponseHeaders().remove("Connection");
            exchange.sendResponseHeaders(
                    response.statusCode(), response.body().length == 0 ? -1 : response.body().length);
            exchange.getResponseBody().write(response.body());
        }
    }
}
