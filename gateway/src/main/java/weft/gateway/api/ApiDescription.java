package weft.gateway.api;

import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.enums.SecuritySchemeType;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.eclipse.microprofile.openapi.annotations.security.SecurityScheme;
import weft.protocol.Problem;
import weft.protocol.history.Checkin;

/** What {@code /q/openapi} says beyond the routes' own signatures. */
@OpenAPIDefinition(
    info = @Info(title = "Weft", version = "1"),
    security = @SecurityRequirement(name = "token"),
    components =
        @Components(
            securitySchemes =
                @SecurityScheme(
                    securitySchemeName = "token",
                    type = SecuritySchemeType.HTTP,
                    scheme = "bearer"),
            schemas = {
              @Schema(name = "Checkin", implementation = Checkin.class),
              @Schema(name = "Problem", implementation = Problem.class)
            }))
public class ApiDescription extends Application {}
