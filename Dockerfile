FROM python:3.11-bookworm AS build
WORKDIR /source
COPY pyproject.toml setup.py constraints.txt MANIFEST.in README.md LICENSE ./
COPY src src
RUN python -m venv /opt/remate && /opt/remate/bin/pip install --no-cache-dir -c constraints.txt '.[nats-server]'

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --no-create-home remate && install -d -o remate -m 0700 /data
COPY --from=build /opt/remate /opt/remate
ENV PATH=/opt/remate/bin:$PATH
USER 10001
VOLUME /data
EXPOSE 9880 8880
# A standby answers 503 so that no member is sent to it, and is healthy all the same.
HEALTHCHECK --interval=5s --timeout=3s --start-period=60s \
    CMD ["python", "-c", "import http.client, json; c = http.client.HTTPConnection('127.0.0.1', 8880); c.request('GET', '/health'); exit(json.load(c.getresponse())['status'] not in ('ok', 'standby'))"]
CMD ["remate", "serve", "--data", "/data", "--host", "0.0.0.0"]
