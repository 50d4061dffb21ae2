"""Django REST Framework and django-filter, with one ModelViewSet for each paging style."""

import json
import os
from wsgiref.simple_server import WSGIServer, make_server

import django
from django.conf import settings

settings.configure(
    ALLOWED_HOSTS=["127.0.0.1"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": "file:tasks?mode=memory"}},
    INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth", "django_filters", "rest_framework"],
    MIDDLEWARE=["django.middleware.common.CommonMiddleware"],
    REST_FRAMEWORK={"PAGE_SIZE": 10},
    ROOT_URLCONF=__name__,
    SECRET_KEY="for tests only",
)
django.setup()

# These need the settings as they are imported.
from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from django.http import JsonResponse
from django.urls import path
from django.utils.decorators import method_decorator
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import etag
from django_filters import rest_framework as django_filter
from rest_framework import filters, pagination, routers, serializers, viewsets


class Task(models.Model):
    name = models.CharField(max_length=40)
    kind = models.CharField(max_length=40)
    price = models.IntegerField()

    class Meta:
        app_label = "tasks"


class TaskSerializer(serializers.ModelSerializer):
    class Meta:
        model = Task
        fields = "__all__"


class SeveralKinds(django_filter.FilterSet):
    kind = django_filter.MultipleChoiceFilter(
        choices=[(kind, kind) for kind in ["bug", "chore", "idea", *(f"kind {n}" for n in range(25))]]
    )


class Tasks(viewsets.ModelViewSet):
    queryset = Task.objects.all()
    serializer_class = TaskSerializer
    filter_backends = [django_filter.DjangoFilterBackend, filters.SearchFilter, filters.OrderingFilter]
    filterset_class = SeveralKinds
    search_fields = ["name"]
    ordering = ["id"]


class Lookups(Tasks):
    """The filters that django-filter makes by itself. Each reads one parameter."""

    filterset_class = None
    filterset_fields = {"kind": ["exact", "in"], "price": ["range"]}
    pagination_class = pagination.LimitOffsetPagination


class Proxied(Tasks):
    """Behind a proxy that does not pass on the public host. Nothing listens on the inner one."""

    pagination_class = pagination.LimitOffsetPagination

    def dispatch(self, request, *args, **kwargs):
        request.META["HTTP_HOST"] = "127.0.0.1:1"
        return super().dispatch(request, *args, **kwargs)


class PaddedSerializer(TaskSerializer):
    # Django compresses no short reply.
    padding = serializers.CharField(default="x" * 400, read_only=True)


def version_of(request, pk):
    return str(Task.objects.get(pk=pk).price)


@method_decorator([gzip_page, etag(version_of)], name="dispatch")
class Compressed(Tasks):
    """Compression makes each ETag weak, and If-Match is compared strongly."""

    serializer_class = PaddedSerializer


class SizedPages(pagination.PageNumberPagination):
    page_size_query_param = "page_size"
    max_page_size = 50


STYLES = {
    "pages": pagination.PageNumberPagination,
    "sized-pages": SizedPages,
    "offsets": pagination.LimitOffsetPagination,
    "cursors": pagination.CursorPagination,
    "unpaged": None,
}

router = routers.SimpleRouter()
for name, style in STYLES.items():
    router.register(name, type("Tasks", (Tasks,), {"pagination_class": style}), basename=name)
for view in [Lookups, Proxied, Compressed]:
    router.register(view.__name__.lower(), view, basename=view.__name__)

urlpatterns = [
    path("stored", lambda request: JsonResponse(list(Task.objects.values()), safe=False)),
    *router.urls,
]

with connection.schema_editor() as editor:
    editor.create_model(Task)
Task.objects.bulk_create(Task(**task) for task in json.loads(os.environ["SEED"]))

# One thread, since the database is in the memory of one connection.
WSGIServer.request_queue_size = 64
make_server("127.0.0.1", int(os.environ["PORT"]), get_wsgi_application()).serve_forever()
