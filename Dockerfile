FROM python:3.11-slim AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
RUN python -m venv /opt/tripsmith
WORKDIR /source
COPY requirements.txt ./
RUN /opt/tripsmith/bin/pip install -r requirements.txt
COPY pyproject.toml README.md ./
COPY shared shared
COPY api api
COPY worker worker
COPY cli cli
RUN /opt/tripsmith/bin/pip install --no-deps .
# OSRM's programs, for regions. Where its makers have no build, all else still works.
RUN /opt/tripsmith/bin/tripsmith region install || echo "This image cannot serve regions."

FROM python:3.11-slim
# The osmium wheel, which reads maps, needs the system's XML parser.
RUN apt-get update && apt-get install -y --no-install-recommends libexpat1 && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/tripsmith /opt/tripsmith
ENV PATH=/opt/tripsmith/bin:$PATH PYTHONUNBUFFERED=1
RUN useradd --create-home --uid 10001 tripsmith
USER 10001
WORKDIR /home/tripsmith
# A volume takes its owner from the folder that it is mounted on.
RUN mkdir --mode 700 .tripsmith
# The machine code is for this processor. On another kind, a worker compiles again as it starts.
RUN python -c "import tripsmith.transit.travel, tripsmith.search.driver as d; d.warm_up()"
EXPOSE 8000 5555
CMD ["tripsmith", "serve", "--host", "0.0.0.0"]
