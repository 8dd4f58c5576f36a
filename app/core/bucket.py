"""An S3-compatible bucket, reached only at the address and with the keys that the settings give."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.core.errors import Refused
from app.core.settings import PREFIX, Settings

if TYPE_CHECKING:
    from obstore.store import S3Store

_URL = re.compile(
    r"(?P<endpoint>https?://(?:[\w.-]+|\[[0-9a-f:]+\])(?::\d{1,5})?)/(?P<name>[\w.-]+)(?P<folder>(?:/\w[\w.-]*)*)/?",
    re.ASCII,
)
_KEY = re.compile("[!-~]+")
_S3_ERROR_CODE = re.compile(r"<Code>(\w+)</Code>")

logger = logging.getLogger(__name__)


class StoreUnavailable(OSError):
    """Not a Refused: the file is not lost, so no caller may go on without it as if it were."""


@dataclass(frozen=True)
class Bucket:
    endpoint: str
    name: str
    folder: str
    region: str
    ca_file: str | None
    key_id: str = field(repr=False)
    secret: str = field(repr=False)

    def put(self, name: str, content: bytes) -> None:
        with self._reached() as store:
            store.put(f"{name[:2]}/{name}", content, use_multipart=False)

    def get(self, name: str) -> bytes | None:
        with self._reached() as store:
            try:
                return bytes(store.get(f"{name[:2]}/{name}").bytes())
            except FileNotFoundError as error:
                if "NoSuchBucket" in str(error):
                    raise
                return None

    def names(self) -> Iterator[str]:
        with self._reached() as store:
            for batch in store.list(chunk_size=1000):
                yield from (entry["path"].rpartition("/")[2] for entry in batch)

    @contextmanager
    def _reached(self) -> Iterator["S3Store"]:
        from obstore.exceptions import BaseError

        try:
            yield _client(self, os.getpid())
        except (BaseError, OSError) as error:
            logger.warning("The bucket %s: %s", self.name, str(error).partition("\n")[0])
            code = _S3_ERROR_CODE.search(str(error))
            cause = f"answered {code[1]}" if code else "is out of reach"
            raise StoreUnavailable(f"The file store {cause}") from error


def bucket_of(settings: Settings) -> Bucket | None:
    """None where files stay in the data folder. Settings that cannot work are refused."""
    setting = settings.variables.get
    url = setting("S3_URL")
    if url is None:
        return None
    place = _URL.fullmatch(url)
    if place is None:
        raise Refused(f"{PREFIX}S3_URL must name a server and a bucket, as in https://s3.example.org/photos.")
    key_id, secret = setting("S3_ACCESS_KEY_ID", ""), setting("S3_SECRET_ACCESS_KEY", "")
    region, ca_file = setting("S3_REGION", "us-east-1"), setting("S3_CA_FILE")
    # Without keys the client would go looking for some, at last at a cloud's metadata address.
    if not (_KEY.fullmatch(key_id) and _KEY.fullmatch(secret)):
        raise Refused(
            f"{PREFIX}S3_URL needs {PREFIX}S3_ACCESS_KEY_ID and {PREFIX}S3_SECRET_ACCESS_KEY, "
            "in ASCII with no spaces. Keys are never looked for elsewhere."
        )
    if not _KEY.fullmatch(region):
        raise Refused(f"{PREFIX}S3_REGION must be a region's name, such as ap-south-1.")
    if ca_file and not Path(ca_file).is_file():
        raise Refused(f"{PREFIX}S3_CA_FILE names {ca_file}, which is not a file.")
    if find_spec("obstore") is None:
        raise Refused(f"{PREFIX}S3_URL needs the s3 extra. Install it with: pip install 'bearingbook[s3]'")
    return Bucket(
        place["endpoint"], place["name"], place["folder"].strip("/"), region, ca_file, key_id, secret
    )


@cache
def _client(bucket: Bucket, _process_id: int) -> "S3Store":
    """The library takes what is left unsaid from AWS_* variables, so all that steers a request is said."""
    from obstore.store import S3Store

    keys: Any = {"access_key_id": bucket.key_id, "secret_access_key": bucket.secret, "expires_at": None}
    connection: Any = {
        "allow_http": bucket.endpoint.startswith("http:"),
        "allow_invalid_certificates": False,
        "connect_timeout": timedelta(seconds=5),
        "timeout": timedelta(seconds=60),
    }
    if bucket.ca_file:
        connection["root_certificate"] = Path(bucket.ca_file).read_bytes()
    return S3Store(
        bucket.name,
        prefix=bucket.folder or None,
        endpoint=bucket.endpoint,
        aws_endpoint_url_s3=bucket.endpoint,
        region=bucket.region,
        virtual_hosted_style_request=False,
        s3_express=False,
        skip_signature=False,
        # A provider replaces the library's whole search for credentials, session tokens included.
        credential_provider=lambda: keys,
        client_options=connection,
        # Tablets and jobs try again by themselves, and a request that waits holds a thread.
        retry_config={"max_retries": 2, "retry_timeout": timedelta(seconds=10)},
    )
