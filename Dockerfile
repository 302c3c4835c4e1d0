FROM python:3.11-slim AS build

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
COPY . /source
RUN python -m venv /opt/mms \
    && /opt/mms/bin/pip install --constraint /source/constraints.txt /source

FROM python:3.11-slim

RUN useradd --uid 10001 --create-home mms
COPY --from=build /opt/mms /opt/mms
ENV PATH=/opt/mms/bin:$PATH PYTHONUNBUFFERED=1

USER 10001
WORKDIR /home/mms
EXPOSE 8000
ENTRYPOINT ["mms"]
CMD ["serve", "--host", "0.0.0.0"]
