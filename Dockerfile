FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1

COPY . /source
RUN pip install --constraint /source/constraints.txt /source \
    && useradd --system --create-home mms

USER mms
WORKDIR /home/mms
EXPOSE 8000
ENTRYPOINT ["mms"]
CMD ["serve", "--host", "0.0.0.0"]
