# Two images, `hedge` and `agent`, each one static binary that runs as a user other than root.
# No step needs a shell, so GO_IMAGE can be anything that has `go` on its PATH.
ARG GO_IMAGE=golang:1.26

FROM ${GO_IMAGE} AS build
ENV CGO_ENABLED=0
WORKDIR /src
COPY go.mod go.sum ./
RUN ["go", "mod", "download"]
COPY . .
RUN ["go", "build", "-trimpath", "-ldflags=-s -w", "-o", "/out/", "./cmd/hedge", "./cmd/hedge-agent"]
WORKDIR /empty/data

FROM scratch AS agent
COPY --from=build /out/hedge-agent /usr/bin/
USER 65532:65532
ENTRYPOINT ["hedge-agent"]

FROM scratch AS hedge
COPY --from=build /out/hedge /usr/bin/
# A new volume takes its owner from the folder that it is mounted on.
COPY --from=build --chown=65532:65532 /empty/ /
USER 65532:65532
ENTRYPOINT ["hedge"]
