# From the project's root: docker build --file deploy/Dockerfile --tag sunconic .
FROM python:3.14-slim-trixie AS build
RUN python -m venv /opt/sunconic
COPY . /source
RUN /opt/sunconic/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[deploy]"

FROM python:3.14-slim-trixie
RUN useradd --system --uid 10001 --home-dir /tmp sunconic
COPY --from=build /opt/sunconic /opt/sunconic
ENV PATH=/opt/sunconic/bin:$PATH HOME=/tmp OPENBLAS_NUM_THREADS=1 SUNCONIC_PRODUCTION=true
USER sunconic
WORKDIR /tmp
EXPOSE 8000
CMD ["gunicorn", "--config", "python:portal.gunicorn", "--bind", "0.0.0.0:8000"]
